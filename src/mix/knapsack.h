/* The cheapest whole counts that serve one step alone, at any prices. */
#ifndef MIX_KNAPSACK_H
#define MIX_KNAPSACK_H

#include "mix/table.h"

/*
 * Returns a cost that no counts can beat, and sets `servers` to the best that it found. That is the
 * same thing unless it gives up after `tries`. The counts may lack capacity by an error of
 * rounding.
 */
double knapsack_solve(const struct mix_table *table, size_t step, const double *prices,
                      size_t tries, int32_t *servers);

#endif
