/* The warnings about dropped load that recommendations and backtests share. */
#ifndef API_OPERATIONS_RISK_WARNINGS_H
#define API_OPERATIONS_RISK_WARNINGS_H

#include "api/operations/answer.h"

/* Warns if `adaptive` dropped more than the target, or more than 0.1% if there is none. */
void warn_if_unserved(const struct answer *answer, rs_unserved unserved);

/* Warns if the steps are too long to show what happens within a boot. */
void warn_if_rate_limited(const struct answer *answer, size_t steps_below_need);
void warn_if_steps_are_long(const struct answer *answer);

/* `ceiling` is the share of server_capacity at which the servers were seen to stop. */
void warn_if_capacity_overstated(const struct answer *answer, double ceiling);

void warn_if_history_saturated(const struct answer *answer, rs_saturation history);
void warn_if_advice_misses(const struct answer *answer, const rs_advice *advice);

/* `rule` may be NULL. */
void warn_if_hpa_ignores_rule(const struct answer *answer, const char *rule);

#endif
