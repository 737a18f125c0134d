/* How many servers of each type to run. This is NP-hard, so an answer comes with a proven bound. */
#ifndef MIX_MIX_H
#define MIX_MIX_H

#include "mix/problem.h"

struct mix {
    int32_t *servers;      /* the caller's room for each type's counts, one type after another */
    bool never_exhaustive; /* the caller may set it, to solve a small fleet as a large one */

    rs_cost cost, type_costs[MIX_MAX_TYPES];
    double lower_bound;

    /* The cheapest way to carry the load on one type, with the others at their minimums. */
    size_t best_single_type; /* type_count if there is none */
    rs_cost best_single_cost;
};

/* The least memory that mix_solve takes. A large fleet's relaxation asks for more. */
size_t mix_least_bytes(size_t steps, size_t types);

bool mix_solve(rs_run *run, const struct mix_problem *problem, struct mix *mix);

#endif
