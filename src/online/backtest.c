#include "online/advice.h"
#include "online/fixed.h"
#include "online/hpa.h"
#include "online/replay.h"
#include "online/targets.h"
#include "online/tuning.h"

/* The shares of load unserved at which a frontier is worked out, besides the caller's target. */
static const double frontier_targets[] = {0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1};

enum { FRONTIER_TARGETS = sizeof frontier_targets / sizeof *frontier_targets };

_Static_assert(FRONTIER_TARGETS + 1 <= (int)RS_MAX_FRONTIER_POINTS, "there is room for each");

/* The caller's own target, if there is one, comes first. */
static size_t list_targets(const rs_backtest *backtest, double *targets)
{
    size_t count = 0;

    if (backtest->max_unserved > 0)
        targets[count++] = backtest->max_unserved;
    for (size_t i = 0; backtest->with_frontiers && i < FRONTIER_TARGETS; i++)
        if (frontier_targets[i] != backtest->max_unserved)
            targets[count++] = frontier_targets[i];
    return count;
}

/* Keeps the outcomes that are cheaper than every safer one. */
static void make_frontier(const rs_outcome *outcomes, size_t count, rs_frontier *frontier)
{
    for (double ceiling = INFINITY;;) {
        const rs_outcome *safest = NULL;

        for (const rs_outcome *outcome = outcomes; outcome < outcomes + count; outcome++)
            if (outcome->cost.total < ceiling &&
                (!safest || outcome->unserved.total < safest->unserved.total ||
                 (outcome->unserved.total == safest->unserved.total &&
                  outcome->cost.total < safest->cost.total)))
                safest = outcome;
        if (!safest)
            return;
        frontier->points[frontier->count++] = *safest;
        ceiling = safest->cost.total;
    }
}

/* What the operator runs today follows bounds that vary by step, as if something else set them. */
static rs_hpa present_hpa(const rs_scenario *scenario, const rs_backtest *backtest)
{
    rs_hpa hpa = {.settings = backtest->hpa, .limits = backtest->hpa_limits};

    if (scenario->problem->min_servers.values)
        hpa.limits.range.fewest = 1;
    hpa.limits.range.most = scenario->model->largest_fleet;
    return hpa;
}

static void list_peak_fleet(const rs_scenario *scenario, int32_t *servers)
{
    const rs_model *model = scenario->model;
    int32_t count = rs_count_before_start(scenario->problem);

    for (size_t step = 0; step < model->steps; step++)
        servers[step] = count = rs_limits_nearest(&model->limits, step, count, model->peak_need);
}

/* With a frontier, the caller's own target is one of several that run together. */
static bool run_adaptive(rs_run *run, const rs_scenario *scenario, rs_backtest *backtest)
{
    double targets[RS_MAX_FRONTIER_POINTS];
    rs_outcome outcomes[RS_MAX_FRONTIER_POINTS];
    int32_t *servers = backtest->servers[RS_ADAPTIVE];
    bool has_target = backtest->max_unserved > 0;
    size_t count = list_targets(backtest, targets);
    rs_scenario plain = *scenario;

    plain.commitment = NULL;
    plain.unserved_load = NULL;
    if ((!backtest->with_frontiers || !has_target) &&
        !rs_policy_simulate(run, scenario, RS_ADAPTIVE, backtest->max_unserved, servers,
                            &backtest->outcomes[RS_ADAPTIVE]))
        return false;
    if (!backtest->with_frontiers)
        return true;
    if (!rs_simulate_targets(run, has_target ? scenario : &plain, targets, count,
                             has_target ? servers : NULL, outcomes))
        return false;
    if (has_target)
        backtest->outcomes[RS_ADAPTIVE] = outcomes[0];
    make_frontier(outcomes, count, &backtest->frontiers[RS_ADAPTIVE]);
    return true;
}

static bool run_policy(rs_run *run, rs_scenario scenario, rs_backtest *backtest, rs_policy policy)
{
    size_t steps = scenario.model->steps;
    int32_t *servers = backtest->servers[policy];
    rs_outcome *outcome = &backtest->outcomes[policy];

    scenario.unserved_load = backtest->unserved_load[policy];
    scenario.commitment = backtest->commitment;
    switch (policy) {
    case RS_ADAPTIVE:
        return run_adaptive(run, &scenario, backtest);
    case RS_LAZY:
        return rs_policy_simulate(run, &scenario, policy, 0, servers, outcome);
    case RS_HPA:
        return rs_hpa_simulate(run, &scenario, present_hpa(&scenario, backtest), NULL, servers,
                               outcome);
    case RS_HPA_TUNED:
        return rs_hpa_simulate(run, &scenario,
                               (rs_hpa){.settings = outcome->hpa, .limits = backtest->hpa_limits},
                               NULL, servers, outcome);
    case RS_STATIC_TUNED:
        for (size_t step = 0; step < steps; step++)
            servers[step] = outcome->fixed_servers;
        return rs_fixed_simulate(run, &scenario, outcome->fixed_servers, outcome);
    case RS_STATIC:
        list_peak_fleet(&scenario, servers);
        break;
    default:
        for (size_t step = 0; step < steps; step++)
            servers[step] = (int32_t)rs_value_at(backtest->observed_servers, step);
    }
    return rs_fleet_follow(run, &scenario, servers, outcome);
}

static bool tune(rs_run *run, const rs_scenario *scenario, rs_backtest *backtest, rs_policy policy)
{
    const rs_model *model = scenario->model;
    rs_contest contest = {0};
    rs_range range =
        policy == RS_HPA_TUNED
            ? backtest->hpa_limits.range
            : rs_limits_constant(&model->limits, rs_count_before_start(scenario->problem),
                                 model->steps);

    contest.count = list_targets(backtest, contest.targets);
    if (contest.count == 0 || range.fewest > range.most) {
        backtest->servers[policy] = NULL;
        return true;
    }
    if (policy == RS_HPA_TUNED ? !rs_tune_hpa(run, scenario, backtest->hpa_limits, 100, &contest)
                               : !rs_tune_fixed(run, scenario, range, &contest))
        return false;
    backtest->outcomes[policy] = contest.best[0];
    if (backtest->with_frontiers)
        make_frontier(contest.best, contest.count, &backtest->frontiers[policy]);
    return true;
}

/* `for_hpas` is the scenario without the bounds of events. */
static bool run_policies(rs_run *run, const rs_scenario *scenario, const rs_scenario *for_hpas,
                         rs_backtest *backtest)
{
    backtest->hpa_limits = rs_hpa_limits_of(for_hpas);
    if (for_hpas != scenario && !backtest->hpa_limits.ignored_rule)
        backtest->hpa_limits.ignored_rule = "events";
    if (!tune(run, for_hpas, backtest, RS_HPA_TUNED) ||
        !tune(run, scenario, backtest, RS_STATIC_TUNED))
        return false;
    for (rs_policy policy = 0; policy < RS_POLICY_COUNT; policy++)
        if (backtest->servers[policy] &&
            !run_policy(run, rs_is_hpa(policy) ? *for_hpas : *scenario, backtest, policy))
            return false;
    return true;
}

/* Reads what really ran as the live policy would, to learn whether the trace hides demand. */
static bool inspect_history(rs_run *run, const rs_scenario *scenario, rs_backtest *backtest)
{
    rs_history history = {.servers = backtest->observed_servers};
    rs_scenario recorded = *scenario;
    rs_belief belief;

    backtest->history = (rs_saturation){.ceiling = 1};
    if (!backtest->is_served || !backtest->servers[RS_OBSERVED])
        return true;
    recorded.history = &history;

    bool inspected = rs_belief_begin(run, &recorded, &belief);
    for (size_t step = 0; inspected && step < scenario->model->steps; step++) {
        inspected = rs_belief_advance(run, &belief, step, RS_NO_COUNT);
        backtest->history.steps += belief.last.is_sure;
        backtest->history.ceiling = rs_ceiling_to_report(&belief.meter.ceiling);
    }
    rs_belief_free(run, &belief);
    return inspected;
}

bool rs_backtest_run(rs_run *run, const rs_problem *problem, rs_backtest *backtest)
{
    rs_problem own = rs_problem_without_events(*problem, backtest->events);
    bool events_bound = own.min_servers.values != problem->min_servers.values ||
                        own.max_servers.values != problem->max_servers.values;
    rs_model model, own_model = {0};
    rs_scenario scenario = {.problem = problem,
                            .model = &model,
                            .timing = backtest->timing,
                            .is_served = backtest->is_served,
                            .events = backtest->events,
                            .steps_known_ahead = backtest->steps_known_ahead};
    rs_scenario unbounded = {.problem = &own,
                             .model = &own_model,
                             .timing = backtest->timing,
                             .is_served = backtest->is_served};
    const rs_scenario *for_hpas = events_bound ? &unbounded : &scenario;

    memset(backtest->frontiers, 0, sizeof backtest->frontiers);

    bool done = rs_scenario_build_model(run, problem, &model) &&
                (!events_bound || rs_scenario_build_model(run, &own, &own_model)) &&
                run_policies(run, &scenario, for_hpas, backtest) &&
                inspect_history(run, &scenario, backtest) &&
                (!backtest->wants_advice || rs_advise(run, &scenario, for_hpas, backtest));

    rs_model_free(run, &own_model);
    rs_model_free(run, &model);
    return done;
}
