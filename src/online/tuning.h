/* With hindsight, finds an HPA's best settings. */
#ifndef RS_ONLINE_TUNING_H
#define RS_ONLINE_TUNING_H

#include "online/contest.h"

/* The range of the limits must not be empty. */
bool rs_tune_hpa(rs_run *run, const rs_scenario *scenario, rs_hpa_limits limits,
                 int highest_percent, rs_contest *contest);

#endif
