/*
 * Solves a long relaxation in overlapping windows, which take far less memory and fit the cache.
 *
 * What happens in one step has little effect many break-even times earlier. So each window looks
 * ahead by a margin that is then thrown away. The next window pays for its first servers what this
 * one found them to be worth, so that their prices join up. The bound is proven afterwards, so a
 * poor join can only widen the gap.
 */
#ifndef MIX_WINDOWS_H
#define MIX_WINDOWS_H

#include "mix/relaxation.h"

/* The length that suits the cost of a start. It may be that of the whole trace. */
size_t windows_usual_length(const struct mix_table *table);

bool windows_solve(rs_run *run, const struct mix_table *table, size_t longest,
                   const struct relaxation *result);

#endif
