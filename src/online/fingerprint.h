/* Tells whether two histories would have taught a policy the same. */
#ifndef RS_ONLINE_FINGERPRINT_H
#define RS_ONLINE_FINGERPRINT_H

#include "online/fleet.h"

/* Covers all that varies by step and bears on the first `steps` decisions. */
uint64_t rs_fingerprint(const rs_scenario *scenario, const int32_t *coming_minimums, size_t steps);

#endif
