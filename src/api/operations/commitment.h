/* Reserved servers: from parameters to the solver's terms. */
#ifndef API_OPERATIONS_COMMITMENT_H
#define API_OPERATIONS_COMMITMENT_H

#include "api/operations/answer.h"

static inline bool commitment_is_asked(const struct answer *answer)
{
    return parameters_has(&answer->input->parameters, committed_price);
}

/* Checks that a commitment, if there is one, fits the other parameters. */
bool commitment_check(const struct answer *answer);

rs_commitment_terms commitment_terms(const struct answer *answer);

/* Says that the claim's cost is with this many reserved, if there is a commitment. */
void commitment_add_to_claim(const struct answer *answer, int32_t servers, rs_claim *claim);

#endif
