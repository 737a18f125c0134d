/*
 * For a mix whose gap is still wide. That happens where one server is a large part of the load, so
 * that the relaxation's fractions mislead both the search and the bound.
 */
#ifndef MIX_REFINE_H
#define MIX_REFINE_H

#include "mix/table.h"

/* The best that is known so far. */
struct refinement {
    int32_t *servers;
    double *cost, *lower_bound;
};

/* `start_worth` is the relaxation's, and is overwritten. `scratch` is room for a schedule. */
bool mix_refine(rs_run *run, const struct mix_table *table, double *start_worth, int32_t *scratch,
                const struct refinement *best);

#endif
