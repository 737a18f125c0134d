/* Puts the reason for a recommendation into words. */
#ifndef API_FORMATS_REASON_H
#define API_FORMATS_REASON_H

#include "api/operations/answer.h"

/* Says in a sentence or two why the count is what it is. */
const char *reason_for(const struct answer *answer);

/* Whether the policy forecast the load, as it does with a target and a boot time. */
bool reason_has_expectation(const struct answer *answer);

#endif
