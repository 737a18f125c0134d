#include "plan/plan.h"

#include "plan/margin.h"

enum { CHECKED_WEEKS = 4, MAX_DAYS = (LEARNT_WEEKS + CHECKED_WEEKS) * DAYS_A_WEEK + TRIAL_DAYS };

/* A more detailed timetable must be cheaper by this share, or noise would be taken for shape. */
static const double required_savings[SHAPES] = {
    [SHAPE_DAILY] = 0.02, [SHAPE_BLENDED] = 0.025, [SHAPE_WEEKLY] = 0.025};

/* The kinds of timetable to choose from. */
struct choice {
    bool flat, daily, weekly;
    size_t max_changes;
};

struct planner {
    struct choice choice;
    rs_run *run;
    const struct plan_request *request;
    const struct calendar *calendar;
    struct outlook_cache outlooks;
    struct draft *drafts; /* one for each shape */
};

struct draft {
    struct margin margin;
    struct cycle cycle;
    double extra[MAX_SLOTS]; /* servers beyond the need, in each slot of the week */
    double score;            /* what it would have cost in the trials */
};

static int64_t first_slot_after(const struct calendar *calendar, size_t days)
{
    return calendar->first_slot + (int64_t)(days * calendar->slots_a_day);
}

static void begin_cycle(const struct planner *planner, size_t days, enum shape shape,
                        struct draft *draft)
{
    const struct calendar *calendar = planner->calendar;
    const rs_problem *problem = calendar->history.problem;
    struct cycle *cycle = &draft->cycle;
    size_t known = days * calendar->slots_a_day;

    cycle->length = calendar->slots_a_day * (shape > SHAPE_DAILY ? DAYS_A_WEEK : 1);
    cycle->max_changes =
        shape == SHAPE_FLAT && !problem->price.values ? 0 : planner->choice.max_changes;
    timetable_avoid_clock_changes(calendar, first_slot_after(calendar, days),
                                  planner->request->boot_seconds, cycle);
    for (size_t slot = 0; slot < cycle->length; slot++) {
        size_t turns = min_size(known / cycle->length, problem->price.values ? SIZE_MAX : 1);

        cycle->load[slot] = draft->margin.outlook->work[slot] * problem->server_capacity;
        cycle->price[slot] = 0;
        for (size_t turn = 1; turn <= turns; turn++)
            cycle->price[slot] +=
                calendar->slots[known - turn * cycle->length + slot].price / (double)turns;
    }
}

static bool solve_cycle(const struct planner *planner, struct draft *draft)
{
    const struct calendar *calendar = planner->calendar;
    rs_problem model = *calendar->history.problem;
    struct cycle *cycle = &draft->cycle;
    double steps_a_slot = (double)calendar->slot_ms / 1000 / calendar->history.step_seconds;

    model.cost_scale *= steps_a_slot;
    /* The count changes once a slot at most, so a limit on the rate is a limit on each change. */
    model.rules.scale_down_delay_steps =
        (size_t)ceil((double)model.rules.scale_down_delay_steps / steps_a_slot);
    for (size_t slot = 0; slot < cycle->length; slot++)
        cycle->need[slot] = margin_need(&draft->margin, slot);
    if (!cycle_solve(planner->run, &model, cycle))
        return false;
    for (size_t slot = 0; slot < DAYS_A_WEEK * calendar->slots_a_day; slot++)
        draft->extra[slot] =
            cycle->servers[slot % cycle->length] - cycle->need[slot % cycle->length];
    return true;
}

/*
 * A timetable runs more than the need wherever it saves a change or a start. Those servers carry
 * surprises too, so the margin is narrowed by as much as the trials then allow.
 */
static bool finish_draft(const struct planner *planner, size_t days, enum shape shape)
{
    struct draft *draft = &planner->drafts[shape];
    struct margin *margin = &draft->margin;
    double safe = margin->errors, servers = 0;

    begin_cycle(planner, days, shape, draft);
    if (!solve_cycle(planner, draft))
        return false;
    margin_fit(margin, draft->extra);
    for (int tries = 0; margin->errors < safe; tries++) {
        if (!solve_cycle(planner, draft))
            return false;
        if (margin_is_enough(margin, draft->extra))
            break;
        margin->errors = tries < 2 ? margin->errors + (safe - margin->errors) / 3 : safe;
        if (margin->errors == safe && !solve_cycle(planner, draft))
            return false;
    }
    margin_is_enough(margin, draft->extra);
    for (size_t slot = 0; slot < draft->cycle.length; slot++)
        servers += draft->cycle.servers[slot];
    draft->score = servers > 0 ? margin->mean_servers * draft->cycle.cost / servers : 0;
    draft->score += fabs(draft->score) * required_savings[shape];
    return true;
}

/* The shapes that a plan from this many days may have. */
static struct choice choice_for(const struct plan_request *request, size_t days)
{
    bool is_weekly = request->repeat == REPEAT_WEEK;

    return (struct choice){.flat = true,
                           .daily = !is_weekly,
                           .weekly = is_weekly ||
                                     (request->repeat == REPEAT_AUTO && days >= PLAN_WEEKLY_DAYS),
                           .max_changes = request->max_changes};
}

/*
 * The check must be of plans like the one that is handed out. Under a week of history cannot give a
 * weekly one, so a daily one stands in for it, with no more changes in a week.
 */
static struct choice choice_like(const struct timetable *timetable, size_t max_changes, size_t days)
{
    if (timetable->count == 1)
        return (struct choice){.flat = true};
    if (timetable->period == MINUTES_A_DAY)
        return (struct choice){.daily = true, .max_changes = max_changes};
    if (days < DAYS_A_WEEK)
        return (struct choice){.daily = true, .max_changes = max_changes / DAYS_A_WEEK};
    return (struct choice){.weekly = true, .max_changes = max_changes};
}

/* The best draft from the calendar's first `days` days, or NULL after a failure. */
static const struct draft *choose_draft(struct planner *planner, size_t days)
{
    const struct plan_request *request = planner->request;
    struct draft *drafts = planner->drafts, *best = NULL;
    bool considered[SHAPES] = {[SHAPE_FLAT] = planner->choice.flat,
                               [SHAPE_DAILY] = planner->choice.daily,
                               [SHAPE_BLENDED] = planner->choice.weekly,
                               [SHAPE_WEEKLY] = planner->choice.weekly};

    for (enum shape shape = 0; shape < SHAPES; shape++) {
        if (!considered[shape])
            continue;
        if (!margin_begin(&planner->outlooks, days, shape, request->max_unserved,
                          &drafts[shape].margin))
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
        if (considered[shape] && !finish_draft(planner, days, shape))
            return NULL;
        if (considered[shape] && (!best || drafts[shape].score < best->score))
            best = &drafts[shape];
    }
    return best;
}

static const struct draft *make_timetable(struct planner *planner, size_t days,
                                          struct choice choice, struct timetable *timetable)
{
    planner->choice = choice;

    const struct draft *draft = choose_draft(planner, days);

    if (draft)
        timetable_from_cycle(planner->calendar, first_slot_after(planner->calendar, days),
                             planner->request->boot_seconds, &draft->cycle, timetable);
    return draft;
}

/* Each checked week gets a plan from the days before it. A short history is split in two. */
static bool check(struct planner *planner, const struct timetable *timetable,
                  struct plan_check *result)
{
    size_t days = planner->calendar->days, weeks = days / DAYS_A_WEEK, count = 0;
    size_t checked = weeks < 2 ? days - max_size((days + 1) / 2, PLAN_MIN_DAYS)
                               : clamp_size(weeks - 2, 1, CHECKED_WEEKS) * DAYS_A_WEEK;
    struct stint stints[CHECKED_WEEKS];

    for (size_t day = days - checked; day < days; day += DAYS_A_WEEK) {
        stints[count].first_day = day;
        if (!make_timetable(planner, day,
                            choice_like(timetable, planner->request->max_changes, day),
                            &stints[count++].timetable))
            return false;
    }
    return count == 0 ||
           check_run(planner->run, planner->request, planner->calendar, stints, count, result);
}

/* A fixed count may be the load's doing, or that of the limits. Lifting them tells which. */
static bool look_for_shape(struct planner *planner, struct plan *plan)
{
    struct calendar calendar = plan->calendar;
    rs_problem unruled = *calendar.history.problem;
    struct choice any = {.flat = true,
                         .daily = true,
                         .weekly = calendar.days >= PLAN_WEEKLY_DAYS,
                         .max_changes = MAX_SLOTS};
    struct timetable timetable = plan->timetable;
    struct planner unlimited = *planner;

    unruled.rules = (rs_rules)RS_RULES_INIT;
    unruled.min_servers.value = 0;
    calendar.history.problem = &unruled;
    unlimited.calendar = unlimited.outlooks.calendar = &calendar;
    if (timetable.count == 1 && !make_timetable(&unlimited, calendar.days, any, &timetable))
        return false;
    plan->has_shape = timetable.count > 1;
    return true;
}

static bool check_length(struct task *task, const struct plan_request *request, size_t days)
{
    size_t needed = request->repeat == REPEAT_WEEK ? DAYS_A_WEEK : PLAN_MIN_DAYS;

    if (request->history.step_seconds * 1000 > (double)DAY_MS)
        return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD("step_seconds"),
                         "a plan needs steps of at most a day: export the load in shorter ones");
    return days >= needed ||
           task_fail(
               task, FAULT_INVALID_TRACE, IN_FIELD("load"),
               "the history has %zu whole day%s, and this plan needs %zu: send more, and %d or "
               "more for a weekly one that has been checked",
               days, plural(days), needed, PLAN_SETTLED_DAYS);
}

bool plan_make(struct task *task, rs_run *run, const struct plan_request *request,
               struct plan *plan)
{
    const struct calendar *calendar = &plan->calendar;
    struct outlook *outlooks[MAX_DAYS + 1] = {0};
    struct planner planner = {
        .run = run,
        .request = request,
        .calendar = calendar,
        .outlooks = {.arena = &task->arena, .calendar = calendar, .by_day = outlooks},
        .drafts = arena_alloc(&task->arena, SHAPES, sizeof *planner.drafts)};

    if (!planner.drafts || !calendar_build(task, request->history, MAX_DAYS, &plan->calendar) ||
        !check_length(task, request, calendar->days))
        return false;

    const struct draft *draft = make_timetable(
        &planner, calendar->days, choice_for(request, calendar->days), &plan->timetable);
    if (!draft)
        return false;

    size_t slots = calendar->slots_a_day;
    double capacity = request->history.problem->server_capacity;
    for (size_t slot = 0; slot < DAYS_A_WEEK * slots; slot++) {
        plan->expected[slot] = capacity * draft->margin.outlook->work[slot];
        plan->error[slot] =
            capacity * draft->margin.outlook->scale[slot] * draft->margin.error[slot % slots];
    }
    return check(&planner, &plan->timetable, &plan->check) && look_for_shape(&planner, plan);
}
