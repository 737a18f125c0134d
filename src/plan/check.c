#include "plan/check.h"

#include <assert.h>

#include "online/fixed.h"

struct replay {
    rs_problem problem;
    rs_model model;
    rs_scenario scenario;
    size_t first_step; /* of the whole history */
    double shortfall;  /* how far the timetables were below `lower`, summed over the steps */
};

static bool follow_stints(rs_run *run, struct replay *replay, const struct calendar *calendar,
                          const struct stint *stint, const struct stint *last, rs_outcome *outcome)
{
    const struct history *history = &calendar->history;
    int64_t until = history_time_of(history, replay->first_step);
    rs_fleet fleet;

    assert(replay->model.lower);
    if (!rs_fleet_begin(run, &replay->scenario, &fleet))
        return false;
    for (size_t step = replay->first_step; step < history->problem->steps; step++) {
        int64_t start = history_time_of(history, step), end = history_time_of(history, step + 1);

        if (stint < last && step >= calendar->first_steps[stint[1].first_day]) {
            stint++;
            until = start;
        }
        for (int64_t time = until; time < end; time = until)
            rs_fleet_request(&fleet, (double)(time - start) / 1000,
                             timetable_at(&stint->timetable, history->zone, time, &until));
        replay->shortfall += max_i32(replay->model.lower[fleet.step] - fleet.requested, 0);
        if (!rs_fleet_finish_step(run, &fleet))
            break;
    }
    return rs_fleet_end(run, &fleet, outcome);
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

    if (!raise_for_rules(run, replay, &range) ||
        !rs_tune_fixed(run, &replay->scenario, range, &contest))
        return false;
    check->fixed = contest.best[0];
    return true;
}

bool check_run(rs_run *run, const struct plan_request *request, const struct calendar *calendar,
               const struct stint *stints, size_t count, struct plan_check *check)
{
    const rs_problem *history = request->history.problem;
    size_t first_step = calendar->first_steps[stints->first_day];
    struct replay replay = {.problem =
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

    bool checked =
        rs_scenario_build_model(run, problem, &replay.model) &&
        follow_stints(run, &replay, calendar, stints, stints + count - 1, &check->outcome) &&
        follow_fixed_fleet(run, &replay, check);
    rs_model_free(run, &replay.model);
    return checked;
}
