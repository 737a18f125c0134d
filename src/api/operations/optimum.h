/* The best schedule in hindsight, with what reserving saves and what the rules add. */
#ifndef API_OPERATIONS_OPTIMUM_H
#define API_OPERATIONS_OPTIMUM_H

#include "api/operations/answer.h"

struct optimum {
    int32_t *servers;
    rs_result result;
    double server_seconds;
    rs_commitment commitment; /* with committed_price */
    rs_cost uncommitted;
    bool knows_cost_of_rules;
    rs_cost without_rules;
};

/* Solves the problem, and warns about load that was cut and about a bound that is not proven. */
bool optimum_find(struct answer *answer, struct optimum *optimum);

bool optimum_audit(struct answer *answer, const struct optimum *optimum);

/* What the rules add, as a share of the cost without them; or NaN. */
static inline double optimum_share_of_rules(const struct optimum *optimum)
{
    double without = optimum->without_rules.total;

    return without > 0 ? (optimum->result.cost.total - without) / without : NAN;
}

#endif
