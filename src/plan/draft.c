#include "plan/draft.h"

#include <math.h>
#include <string.h>

/* A more detailed timetable must be cheaper by this share, or noise would be taken for shape. */
static const double required_savings[SHAPES] = {
    [SHAPE_DAILY] = 0.02, [SHAPE_BLENDED] = 0.025, [SHAPE_WEEKLY] = 0.025};

static int64_t first_slot_after(const struct calendar *calendar, size_t days)
{
    return calendar->first_slot + (int64_t)(days * calendar->slots_a_day);
}

static void begin_cycle(const struct drafter *drafter, size_t days, enum shape shape,
                        struct draft *draft)
{
    const struct calendar *calendar = &drafter->learnt;
    const rs_problem *problem = calendar->history.problem;
    struct cycle *cycle = &draft->cycle;
    size_t known = days * calendar->slots_a_day;

    cycle->length = calendar->slots_a_day * (shape > SHAPE_DAILY ? DAYS_A_WEEK : 1);
    cycle->max_changes =
        shape > SHAPE_DAILY ? drafter->choice.max_changes : drafter->choice.max_daily_changes;
    if (shape == SHAPE_FLAT && !problem->price.values)
        cycle->max_changes = 0;
    timetable_avoid_clock_changes(calendar, first_slot_after(calendar, days),
                                  drafter->request->boot_seconds, cycle);
    for (size_t slot = 0; slot < cycle->length; slot++) {
        size_t turns = min_size(known / cycle->length, problem->price.values ? SIZE_MAX : 1);

        cycle->load[slot] = draft->margin.outlook->work[slot] * problem->server_capacity;
        cycle->for_load[slot] = margin_for_event(&draft->margin, slot);
        cycle->price[slot] = 0;
        for (size_t turn = 1; turn <= turns; turn++)
            cycle->price[slot] +=
                calendar->slots[known - turn * cycle->length + slot].price / (double)turns;
    }
}

static bool solve_cycle(const struct drafter *drafter, struct draft *draft)
{
    const struct calendar *calendar = &drafter->learnt;
    rs_problem model = *calendar->history.problem;
    struct cycle *cycle = &draft->cycle;
    double steps_a_slot = (double)calendar->slot_ms / 1000 / calendar->history.step_seconds;

    model.cost_scale *= steps_a_slot;
    /* The count changes once a slot at most, so a limit on the rate is a limit on each change. */
    model.rules.scale_down_delay_steps =
        (size_t)ceil((double)model.rules.scale_down_delay_steps / steps_a_slot);
    for (size_t slot = 0; slot < cycle->length; slot++)
        cycle->need[slot] = margin_need(&draft->margin, slot);
    if (!cycle_solve(drafter->run, &model, cycle))
        return false;
    for (size_t slot = 0; slot < DAYS_A_WEEK * calendar->slots_a_day; slot++)
        draft->extra[slot] =
            cycle->servers[slot % cycle->length] - cycle->need[slot % cycle->length];
    return true;
}

/* Where busy servers cost more, those beyond the need are for the load too. */
static void count_spread_servers(const rs_problem *problem, struct cycle *cycle)
{
    rs_limits limits = rs_limits_of(problem);
    bool is_flat = !problem->cost_curve && isnan(problem->peak_cost) && problem->delay_cost == 0;

    for (size_t slot = 0; !is_flat && slot < cycle->length; slot++)
        if (cycle->servers[slot] > limits.bounds.fewest)
            cycle->for_load[slot] =
                max_f64(cycle->for_load[slot], cycle->servers[slot] - limits.rules.spare_servers);
}

/*
 * A timetable runs more than the need wherever it saves a change or a start. Those servers carry
 * surprises too, so the margin is narrowed by as much as the trials then allow.
 */
static bool finish_draft(struct drafter *drafter, size_t days, enum shape shape)
{
    struct draft *draft = &drafter->drafts[shape];
    struct margin *margin = &draft->margin;
    double safe = margin->errors, servers = 0;

    begin_cycle(drafter, days, shape, draft);
    if (!solve_cycle(drafter, draft))
        return false;
    margin_fit(margin, draft->extra);
    for (int tries = 0; margin->errors < safe; tries++) {
        if (!solve_cycle(drafter, draft))
            return false;
        if (margin_is_enough(margin, draft->extra))
            break;
        margin->errors = tries < 2 ? margin->errors + (safe - margin->errors) / 3 : safe;
        if (margin->errors == safe && !solve_cycle(drafter, draft))
            return false;
    }
    margin_is_enough(margin, draft->extra);
    count_spread_servers(drafter->learnt.history.problem, &draft->cycle);
    for (size_t slot = 0; slot < draft->cycle.length; slot++)
        servers += draft->cycle.servers[slot];
    draft->score = servers > 0 ? margin->mean_servers * draft->cycle.cost / servers : 0;
    draft->score += fabs(draft->score) * required_savings[shape];
    return true;
}

static const struct draft *choose_draft(struct drafter *drafter, size_t days)
{
    const struct plan_request *request = drafter->request;
    struct draft *drafts = drafter->drafts, *best = NULL;
    bool considered[SHAPES] = {[SHAPE_FLAT] = drafter->choice.flat,
                               [SHAPE_DAILY] = drafter->choice.daily,
                               [SHAPE_BLENDED] = drafter->choice.weekly,
                               [SHAPE_WEEKLY] = drafter->choice.weekly};

    for (enum shape shape = 0; shape < SHAPES; shape++) {
        if (!considered[shape])
            continue;
        if (!margin_begin(&drafter->outlooks, days, shape, &drafter->coming[shape],
                          request->max_unserved, &drafts[shape].margin))
            return NULL;
        margin_fit(&drafts[shape].margin, NULL);
    }
    /* A week takes long to solve, so only the better of the two weekly shapes is. */
    if (considered[SHAPE_WEEKLY])
        considered[drafts[SHAPE_WEEKLY].margin.mean_servers <
                           drafts[SHAPE_BLENDED].margin.mean_servers
                       ? SHAPE_BLENDED
                       : SHAPE_WEEKLY] = false;
    for (enum shape shape = 0; shape < SHAPES; shape++) {
        if (considered[shape] && !finish_draft(drafter, days, shape))
            return NULL;
        if (considered[shape] && (!best || drafts[shape].score < best->score))
            best = &drafts[shape];
    }
    return best;
}

struct drafter *drafter_new(struct arena *arena, rs_run *run, const struct plan_request *request,
                            const struct calendar *calendar)
{
    size_t count = calendar->days * calendar->slots_a_day;
    struct drafter *drafter = arena_alloc(arena, 1, sizeof *drafter);
    struct slot *slots = arena_alloc(arena, 2 * count, sizeof *slots);

    if (!drafter || !slots)
        return NULL;
    drafter->run = run;
    drafter->request = request;
    drafter->recorded = calendar;
    drafter->learnt = *calendar;
    drafter->learnt.slots = memcpy(slots, calendar->slots, count * sizeof *slots);
    drafter->scratch = slots + count;
    drafter->outlooks = (struct outlook_cache){
        .arena = arena, .calendar = &drafter->learnt, .by_day = drafter->outlooks_by_day};
    memset((void *)drafter->outlooks_by_day, 0, sizeof drafter->outlooks_by_day);
    return drafter;
}

/* Later days can change which earlier ones seem unusual. Outlooks from before those still hold. */
static void learn_from(struct drafter *drafter, size_t days)
{
    struct slot *kept = drafter->learnt.slots, *fresh = drafter->scratch;
    size_t slots = drafter->learnt.slots_a_day, same = 0;

    unusual_days_find(drafter->recorded, days, &drafter->unusual, fresh);
    while (same < days * slots && kept[same].mean == fresh[same].mean &&
           kept[same].weight == fresh[same].weight)
        same++;
    memcpy(kept, fresh, days * slots * sizeof *kept);
    for (size_t day = same / slots + 1; same < days * slots && day <= MAX_CALENDAR_DAYS; day++)
        drafter->outlooks_by_day[day] = NULL;
}

/* Whole weeks at the end that teach nothing are left out, so that the trials are of real days. */
static size_t days_to_skip(const struct calendar *learnt, size_t days)
{
    size_t week = DAYS_A_WEEK * learnt->slots_a_day, all = days * learnt->slots_a_day, end = all;

    while (end > week && learnt->slots[end - 1].weight == 0)
        end--;
    return (all - end) / week * DAYS_A_WEEK;
}

const struct draft *drafter_make(struct drafter *drafter, size_t days, struct choice choice,
                                 struct timetable *timetable)
{
    drafter->choice = choice;
    learn_from(drafter, days);

    size_t skipped = days_to_skip(&drafter->learnt, days);

    outlooks_make(&drafter->learnt, days - skipped, skipped, drafter->coming);

    const struct draft *draft = choose_draft(drafter, days - skipped);

    if (draft)
        timetable_from_cycle(&drafter->learnt, first_slot_after(&drafter->learnt, days),
                             drafter->request->boot_seconds, &draft->cycle, timetable);
    return draft;
}
