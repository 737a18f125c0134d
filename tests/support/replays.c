#include "replays.h"

#include "suite.h"

const struct replayed *backtest_with(const rs_problem *problem, rs_backtest settings)
{
    static struct replayed result;
    rs_run run = rs_run_begin(NULL);

    require(problem->steps <= MOST_STEPS, "the trace is too long");
    result.backtest = settings;
    result.outcomes = result.backtest.outcomes;
    if (settings.hpa.utilization == 0)
        result.backtest.hpa =
            (rs_hpa_settings){.utilization = problem->max_utilization, .window_seconds = 300};
    for (size_t policy = 0; policy < RS_POLICY_COUNT; policy++)
        if (policy < RS_HPA_TUNED || settings.max_unserved > 0)
            result.backtest.servers[policy] = result.servers[policy];
    require(rs_solve_run(&run, problem, result.servers[RS_STATIC], &result.optimum) &&
                rs_backtest_run(&run, problem, &result.backtest),
            "%s", run.error.message);
    return &result;
}

const struct replayed *backtest(const rs_problem *problem, rs_timing timing)
{
    return backtest_with(problem, (rs_backtest){.timing = timing});
}

int32_t recommend(rs_problem history, size_t steps, rs_query query)
{
    rs_run run = rs_run_begin(NULL);
    rs_recommendation recommendation;

    query.steps_known_ahead = history.steps - steps;
    history.steps = steps;
    require(rs_recommend(&run, &history, &query, &recommendation), "%s", run.error.message);
    return recommendation.servers;
}

rs_problem flat_problem(const double *load, size_t steps, double power_up_cost)
{
    rs_problem problem = RS_PROBLEM_INIT;

    problem.load = load;
    problem.steps = steps;
    problem.max_servers.value = 1000;
    problem.power_up_cost = power_up_cost;
    return problem;
}
