#include "plan/check.h"

#include <assert.h>

#include "online/fixed.h"
#include "plan/tolerance.h"

struct replay {
    const struct calendar *calendar;
    const struct stint *stints;
    size_t stint_count;
    rs_problem problem;
    rs_model model;
    rs_scenario scenario;
    size_t first_step; /* of the whole history */
    double shortfall;  /* how far the timetables were below `lower`, summed over the steps */
};

/* Lists the stints' changes: as they were planned, or as KEDA's triggers would make them. */
static size_t list_triggers(const struct replay *replay, bool is_for_hpa, const rs_trigger **list)
{
    const struct calendar *calendar = replay->calendar;
    const struct history *history = &calendar->history;
    int64_t start = history_time_of(history, replay->first_step), time = start, until;
    struct buffer triggers = {.arena = replay->stints->course.exceptions.arena};

    for (size_t i = 0; i < replay->stint_count; i++) {
        struct course course = replay->stints[i].course;
        size_t end_day =
            i + 1 < replay->stint_count ? replay->stints[i + 1].first_day : calendar->days;
        int64_t end = history_time_of(history, calendar->first_steps[end_day]);

        if (is_for_hpa)
            course_clear_tolerance(&replay->stints[i].course, &history->problem->rules, &course);
        for (; time < end; time = min_i64(until, end)) {
            rs_trigger trigger = {.seconds = (double)(time - start) / 1000,
                                  .servers = course_at(&course, time, &until)};

            buffer_append(&triggers, &trigger, sizeof trigger);
        }
    }
    *list = (const rs_trigger *)(const void *)triggers.data;
    return triggers.length / sizeof **list;
}

static bool follow_stints(rs_run *run, struct replay *replay, rs_outcome *outcome)
{
    const rs_trigger *triggers;
    size_t count = list_triggers(replay, false, &triggers), next = 0;
    double length = replay->scenario.timing.step_seconds;
    rs_fleet fleet;

    assert(replay->model.lower);
    if (!rs_fleet_begin(run, &replay->scenario, &fleet))
        return false;
    for (bool running = true; running && fleet.step < replay->problem.steps;) {
        double start = (double)fleet.step * length;

        for (; next < count && triggers[next].seconds < start + length; next++)
            rs_fleet_request(&fleet, max_f64(triggers[next].seconds - start, 0),
                             triggers[next].servers);
        replay->shortfall += max_i32(replay->model.lower[fleet.step] - fleet.requested, 0);
        running = rs_fleet_finish_step(run, &fleet);
    }
    return rs_fleet_end(run, &fleet, outcome);
}

/* An HPA's metric stops at 100% of its ready servers, as CPU does. */
static bool follow_hpa(rs_run *run, const struct replay *replay, rs_hpa hpa,
                       struct plan_check *check)
{
    rs_scenario served = replay->scenario;

    served.is_served = true;
    if (!rs_hpa_simulate(run, &served, hpa, NULL, NULL, &check->hpa_alone))
        return false;
    hpa.trigger_count = list_triggers(replay, true, &hpa.triggers);
    return rs_hpa_simulate(run, &served, hpa, NULL, NULL, &check->with_hpa);
}

/*
 * A timetable keeps its headroom and spare servers only over the load that it expected. To be a
 * fair rival, a fixed fleet must fall short of them by no more than the timetables did.
 */
static bool raise_for_rules(rs_run *run, const struct replay *replay, rs_range *range)
{
    const rs_model *model = &replay->model;

    if (!model->limits.reserve && replay->problem.max_utilization == 1)
        return true;

    double *lower = rs_run_alloc(run, model->steps, sizeof *lower);
    if (!lower)
        return false;
    for (size_t step = 0; step < model->steps; step++)
        lower[step] = model->lower[step];
    range->fewest =
        rs_rules_round_up(&model->limits.rules,
                          rs_smallest_covering(lower, model->steps, 1, replay->shortfall, *range));
    rs_run_free(run, lower);
    return true;
}

static bool follow_fixed_fleet(rs_run *run, const struct replay *replay, struct plan_check *check)
{
    rs_contest contest = {.targets = {check->outcome.unserved.total + RS_ROUNDING_TOLERANCE},
                          .count = 1};
    rs_range range = rs_limits_bounds(&replay->model.limits, 0);
    const struct history *history = &replay->calendar->history;
    struct period checked = {history_time_of(history, replay->first_step),
                             history_time_of(history, history->problem->steps)};

    if (!raise_for_rules(run, replay, &range))
        return false;
    range.fewest = rs_limits_nearest(&(rs_limits){.rules = replay->problem.rules, .bounds = range},
                                     0, RS_NO_COUNT,
                                     (int32_t)events_during(history->events, checked).min_servers);
    if (!rs_tune_fixed(run, &replay->scenario, range, &contest))
        return false;
    check->fixed = contest.best[0];
    return true;
}

bool check_run(rs_run *run, const struct plan_request *request, const struct calendar *calendar,
               const struct stint *stints, size_t count, const rs_hpa *hpa,
               struct plan_check *check)
{
    const rs_problem *history = request->history.problem;
    size_t first_step = calendar->first_steps[stints->first_day];
    struct replay replay = {.calendar = calendar,
                            .stints = stints,
                            .stint_count = count,
                            .problem =
                                rs_problem_part(*history, first_step, history->steps - first_step),
                            .first_step = first_step};
    rs_problem *problem = &replay.problem;

    problem->power_up_cost = request->replay_power_up_cost;
    replay.scenario = (rs_scenario){.problem = problem,
                                    .model = &replay.model,
                                    .is_under_way = true,
                                    .timing = {.step_seconds = request->history.step_seconds,
                                               .boot_seconds = request->boot_seconds}};
    check->days = calendar->days - stints->first_day;
    check->seconds = (double)problem->steps * request->history.step_seconds;

    bool checked = rs_scenario_build_model(run, problem, &replay.model) &&
                   follow_stints(run, &replay, &check->outcome) &&
                   (!hpa || follow_hpa(run, &replay, *hpa, check)) &&
                   follow_fixed_fleet(run, &replay, check);
    rs_model_free(run, &replay.model);
    return checked;
}
