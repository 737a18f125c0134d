/* A default that nobody chose can make an answer absurd, so the reply says when it rests on one. */
#ifndef API_OPERATIONS_ASSUMPTIONS_H
#define API_OPERATIONS_ASSUMPTIONS_H

#include "api/operations/answer.h"

/* Call it after answer_prepare. `gives_settings` is whether the reply has counts to apply. */
void warn_of_assumptions(const struct answer *answer, bool gives_settings);

#endif
