/* Finds events that contradict each other, or a bound or a rule. */
#ifndef API_OPERATIONS_EVENT_CONFLICTS_H
#define API_OPERATIONS_EVENT_CONFLICTS_H

#include "api/operations/answer.h"

/* Call it once the problem has been built. */
bool event_conflicts_check(const struct answer *answer);

#endif
