/* A load, and the types of server that may carry it. */
#ifndef MIX_PROBLEM_H
#define MIX_PROBLEM_H

#include "solver/solver.h"

enum { MIX_MAX_TYPES = 16 };

struct mix_problem {
    size_t steps, type_count; /* at least 1 of each */
    const double *load;
    double max_utilization;
    /* Each type's capacity, flat cost and bounds, as a problem of its own. No price is negative. */
    rs_problem types[MIX_MAX_TYPES];
};

#endif
