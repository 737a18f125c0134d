/*
 * `adaptive` follows the experts, but only while it has credit. Its credit is 1.01 times what
 * `lazy` would have cost so far, minus its own cost. It always keeps enough credit to start the
 * servers that `lazy` has and it lacks. Copying `lazy` never lowers what is left over, so on any
 * trace it costs at most 1% more than `lazy`.
 */
#ifndef RS_ONLINE_CREDIT_H
#define RS_ONLINE_CREDIT_H

#include "online/decision.h"
#include "online/lazy.h"

/* Start with both counts at the model's initial servers, and no credit. */
typedef struct rs_credit_account {
    const rs_model *model;
    size_t step;
    int32_t servers, lazy_servers;
    double credit;
} rs_credit_account;

/* Decides the account's step, given lazy's bounds and what the experts would keep. */
void rs_credit_decide(rs_credit_account *account, rs_bounds lazy, int32_t worth_keeping,
                      rs_decision *decision);

#endif
