#ifndef BENCH_FIVE_COUNTS_H
#define BENCH_FIVE_COUNTS_H

#include <rightsize/problem.h>

/* For a quadratic curve, with capacity, headroom and price at 1 and no servers at the start. */
void five_counts_solve(const rs_problem *problem, int32_t *servers);

#endif
