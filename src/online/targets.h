/* Runs `adaptive` at several targets side by side, so that they can share their forecasts. */
#ifndef RS_ONLINE_TARGETS_H
#define RS_ONLINE_TARGETS_H

#include "online/fleet.h"

/* Gives what rs_policy_simulate would for each target. Only the first gets the scenario's
 * commitment and unserved_load, and its counts go to `first_servers`, which may be NULL. */
bool rs_simulate_targets(rs_run *run, const rs_scenario *scenario, const double *targets,
                         size_t count, int32_t *first_servers, rs_outcome *outcomes);

#endif
