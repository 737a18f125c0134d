/* A fixed fleet runs one count throughout. With hindsight, this finds the best. */
#ifndef RS_ONLINE_FIXED_H
#define RS_ONLINE_FIXED_H

#include "online/contest.h"

bool rs_fixed_simulate(rs_run *run, const rs_scenario *scenario, int32_t servers,
                       rs_outcome *outcome);

/* `range` is not empty, and its ends are counts that may run. */
bool rs_tune_fixed(rs_run *run, const rs_scenario *scenario, rs_range range, rs_contest *contest);

/* The smallest count in the range at which the work beyond it adds up to at most `allowed_work`. */
int32_t rs_smallest_covering(const double *load, size_t steps, double capacity, double allowed_work,
                             rs_range range);

#endif
