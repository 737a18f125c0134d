/* Turns the input for a fleet of one type into the solver's terms. */
#ifndef API_OPERATIONS_PREPARE_H
#define API_OPERATIONS_PREPARE_H

#include "api/operations/answer.h"

/* Sets the answer's problem and timing, and begins its run. */
bool answer_prepare(struct answer *answer);

#endif
