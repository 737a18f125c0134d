/* Shortcuts for testing the online policies in-process. */
#ifndef TESTS_REPLAYS_H
#define TESTS_REPLAYS_H

#include "online/online.h"

enum { MOST_STEPS = 9000 };

struct replayed {
    rs_result optimum;
    rs_backtest backtest;
    const rs_outcome *outcomes;
    int32_t servers[RS_POLICY_COUNT][MOST_STEPS];
};

/* Each result lasts until the next call. The first has no target, and a default HPA. */
const struct replayed *backtest(const rs_problem *problem, rs_timing timing);
const struct replayed *backtest_with(const rs_problem *problem, rs_backtest settings);

static inline double cost_of(const struct replayed *result, rs_policy policy)
{
    return result->outcomes[policy].cost.total;
}

/* The count for the first `steps` steps of the history. Only min_servers is known after them. */
int32_t recommend(rs_problem history, size_t steps, rs_query query);

/* Up to 1,000 servers, each of which costs 1 a step. */
rs_problem flat_problem(const double *load, size_t steps, double power_up_cost);

#endif
