#include "plan/plan.h"

#include <math.h>

#include "plan/actions.h"
#include "plan/draft.h"

enum { CHECKED_WEEKS = 4 };
_Static_assert((LEARNT_WEEKS + CHECKED_WEEKS) * DAYS_A_WEEK + TRIAL_DAYS == MAX_CALENDAR_DAYS,
               "a calendar keeps the days that are used");

/* With no max_servers, an HPA on top gets a cap that is far above the plan, and at least KEDA's
 * own. */
enum { CAP_OVER_PLAN = 4, KEDA_DEFAULT_MAX_REPLICAS = 100 };

struct planner {
    struct task *task;
    const struct plan_request *request;
    struct drafter *drafter;
    struct plan *plan;
    struct timetable usual; /* the last that was drafted, before any event */
};

static struct choice with_limit(struct choice choice, const struct plan_request *request,
                                size_t limit)
{
    choice.max_changes = limit;
    choice.max_daily_changes =
        overlay_needs_week(request->history.events) ? limit / DAYS_A_WEEK : limit;
    return choice;
}

/* The shapes that a plan from this many days may have. */
static struct choice choice_for(const struct plan_request *request, size_t days)
{
    bool is_weekly = request->repeat == REPEAT_WEEK;

    return (struct choice){.flat = true,
                           .daily = !is_weekly,
                           .weekly = is_weekly ||
                                     (request->repeat == REPEAT_AUTO && days >= PLAN_WEEKLY_DAYS)};
}

/*
 * The check must be of plans like the one that is handed out. Under a week of history cannot give a
 * weekly one, so a daily one stands in for it, with no more changes in a week.
 */
static struct choice choice_like(const struct timetable *timetable, struct choice limits,
                                 size_t days)
{
    if (timetable->count == 1)
        return (struct choice){.flat = true};
    if (timetable->period == MINUTES_A_DAY)
        return (struct choice){.daily = true, .max_daily_changes = limits.max_daily_changes};
    if (days < DAYS_A_WEEK)
        return (struct choice){.daily = true,
                               .max_daily_changes = limits.max_changes / DAYS_A_WEEK};
    return (struct choice){.weekly = true, .max_changes = limits.max_changes};
}

struct attempt {
    const struct draft *draft;
    size_t changes;
    struct coverage coverage;
};

static bool make_course(struct planner *planner, size_t days, struct choice choice,
                        struct course *course, struct attempt *attempt)
{
    const struct calendar *calendar = &planner->plan->calendar;
    const struct plan_request *request = planner->request;

    *attempt =
        (struct attempt){.draft = drafter_make(planner->drafter, days, choice, &planner->usual)};
    if (!attempt->draft)
        return false;
    *course =
        (struct course){.timetable = planner->usual,
                        .zone = request->history.zone,
                        .start = history_time_of(&request->history, calendar->first_steps[days]),
                        .exceptions = {.arena = &planner->task->arena}};
    return overlay_weekly(planner->task, request, course->start, &course->timetable,
                          &attempt->changes) &&
           overlay_dated(planner->task, request, course, &attempt->coverage);
}

int64_t plan_earliest_use(const struct plan *plan)
{
    return plan->course.start - llround(plan->calendar.history.step_seconds * 1000);
}

/* The share of the changes that there is room for: in max_changes, and then in a group of AWS's. */
static double room_for(const struct planner *planner, const struct attempt *attempt, bool minds_aws)
{
    const struct plan *plan = planner->plan;
    double room = (double)min_size(planner->request->max_changes, MAX_SLOTS) /
                  (double)max_size(attempt->changes, 1);
    struct action *actions;

    if (!minds_aws || course_exception_count(&plan->course) == 0)
        return room;

    size_t count = actions_list(&plan->course, plan_earliest_use(plan), &actions);

    arena_free(&planner->task->arena, actions);
    return min_f64(room, ACTIONS_A_GROUP / (double)max_size(count, 1));
}

/* Events take changes of their own, so the usual timetable is given fewer until all of them fit. */
static bool make_room(struct planner *planner, bool minds_aws, struct choice *choice,
                      struct attempt *attempt, double *room)
{
    const struct plan_request *request = planner->request;
    struct plan *plan = planner->plan;

    for (size_t limit = request->max_changes;;) {
        *choice = with_limit(choice_for(request, plan->calendar.days), request, limit);
        if (!make_course(planner, plan->calendar.days, *choice, &plan->course, attempt))
            return false;
        *room = room_for(planner, attempt, minds_aws);
        if (*room >= 1 || planner->usual.count == 1)
            return true;

        bool is_repeated =
            planner->usual.period == MINUTES_A_DAY && overlay_needs_week(request->history.events);
        size_t used = planner->usual.count * (is_repeated ? DAYS_A_WEEK : 1);

        limit = (size_t)((double)min_size(limit, used) * *room);
    }
}

static bool make_plan(struct planner *planner, struct choice *choice)
{
    const struct plan_request *request = planner->request;
    struct plan *plan = planner->plan;
    size_t slots = plan->calendar.slots_a_day;
    double capacity = request->history.problem->server_capacity, room;
    struct attempt attempt;

    /* If even a fixed count has too many actions, no other scheduler should suffer for that. */
    if (!make_room(planner, request->max_changes <= ACTIONS_A_GROUP, choice, &attempt, &room) ||
        (room < 1 && !make_room(planner, false, choice, &attempt, &room)))
        return false;
    if (room < 1)
        return task_fail(
            planner->task, FAULT_INFEASIBLE, IN_FIELD("max_changes"),
            "the weekly events, from '%.60s' on, take %zu changes with their ramps: %s",
            request->history.events.all->name, attempt.changes,
            attempt.changes > MAX_SLOTS ? "leave some out, or loosen the limits on the rate"
                                        : "raise max_changes to that");
    if (attempt.coverage.stuck)
        return task_fail(planner->task, FAULT_INFEASIBLE, IN_FIELD("events"),
                         "a week after '%.60s', the count is still not back at the timetable's: "
                         "raise max_scale_up or max_scale_down",
                         attempt.coverage.stuck->name);
    plan->coverage = attempt.coverage;
    plan->unusual = planner->drafter->unusual;
    for (size_t slot = 0; slot < DAYS_A_WEEK * slots; slot++) {
        const struct margin *margin = &attempt.draft->margin;

        plan->expected[slot] = capacity * margin->outlook->work[slot];
        plan->error[slot] = capacity * margin->outlook->scale[slot] * margin->error[slot % slots];
    }
    return true;
}

static rs_hpa hpa_on_top(const struct plan_request *request, const struct course *course)
{
    const rs_problem *problem = request->history.problem;
    rs_scenario scenario = {.problem = problem,
                            .model = &(rs_model){.steps = 1},
                            .timing = {.step_seconds = request->history.step_seconds}};
    rs_hpa hpa = {.limits = rs_hpa_limits_of(&scenario)};
    double cap = (double)course_range(course).most * (request->hpa ? CAP_OVER_PLAN : 1);

    if (request->hpa)
        hpa.settings = rs_hpa_within_limits(*request->hpa, &hpa.limits);
    if (problem->max_servers.value == RS_MAX_SERVERS)
        hpa.limits.range.most = (int32_t)clamp_f64(
            cap, max_i32(KEDA_DEFAULT_MAX_REPLICAS, hpa.settings.min_servers), RS_MAX_SERVERS);
    else
        hpa.limits.range.most = (int32_t)problem->max_servers.value;
    hpa.settings.min_servers = min_i32(hpa.settings.min_servers, hpa.limits.range.most);
    return hpa;
}

/* Each checked week gets a plan from the days before it. A short history is split in two. */
static bool check(struct planner *planner, struct timetable usual, struct choice limits)
{
    struct plan *plan = planner->plan;
    size_t days = plan->calendar.days, weeks = days / DAYS_A_WEEK, count = 0;
    size_t checked = weeks < 2 ? days - max_size((days + 1) / 2, PLAN_MIN_DAYS)
                               : clamp_size(weeks - 2, 1, CHECKED_WEEKS) * DAYS_A_WEEK;
    struct stint stints[CHECKED_WEEKS];
    struct attempt attempt;

    for (size_t day = days - checked; day < days; day += DAYS_A_WEEK) {
        stints[count].first_day = day;
        if (!make_course(planner, day, choice_like(&usual, limits, day), &stints[count++].course,
                         &attempt))
            return false;
    }
    return count == 0 || check_run(planner->drafter->run, planner->request, &plan->calendar, stints,
                                   count, planner->request->hpa ? &plan->hpa : NULL, &plan->check);
}

/* A fixed count may be the load's doing, or that of the limits. Lifting them tells which. */
static bool look_for_shape(struct drafter *drafter, struct plan *plan)
{
    rs_problem unruled = *plan->calendar.history.problem;
    struct choice any = {.flat = true,
                         .daily = true,
                         .weekly = plan->calendar.days >= PLAN_WEEKLY_DAYS,
                         .max_changes = MAX_SLOTS,
                         .max_daily_changes = MAX_SLOTS};
    struct timetable timetable = plan->course.timetable;

    unruled.rules = (rs_rules)RS_RULES_INIT;
    unruled.min_servers.value = 0;
    drafter->learnt.history.problem = &unruled;

    bool looked =
        timetable.count > 1 || drafter_make(drafter, plan->calendar.days, any, &timetable);

    drafter->learnt.history.problem = plan->calendar.history.problem;
    plan->has_shape = timetable.count > 1;
    return looked;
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
               "the history has %zu whole day%s%s, and this plan needs %zu: send more, and %d or "
               "more for a weekly one that has been checked",
               days, plural(days),
               request->history.events.count > 0 ? " from the first that is not ignored" : "",
               needed, PLAN_SETTLED_DAYS);
}

bool plan_make(struct task *task, rs_run *run, const struct plan_request *request,
               struct plan *plan)
{
    struct planner planner = {.task = task, .request = request, .plan = plan};
    const struct event *weekly = overlay_needs_week(request->history.events);
    struct choice choice;

    if (weekly && request->repeat == REPEAT_DAY)
        return task_fail(task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD("repeat"),
                         "'%.60s' is not on every day, so the timetable cannot repeat daily: "
                         "leave repeat out",
                         weekly->name);
    if (!calendar_build(task, request->history, MAX_CALENDAR_DAYS, &plan->calendar) ||
        !check_length(task, request, plan->calendar.days))
        return false;
    planner.drafter = drafter_new(&task->arena, run, request, &plan->calendar);
    if (!planner.drafter || !make_plan(&planner, &choice))
        return false;
    plan->hpa = hpa_on_top(request, &plan->course);
    return check(&planner, planner.usual, choice) && look_for_shape(planner.drafter, plan) &&
           task_ok(task);
}
