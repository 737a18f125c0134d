/*
 * `lazy` or `adaptive`, one step at a time.
 *
 * Each step has two stages. The first sets a floor: the servers that must be requested now, to be
 * ready for the load one boot ahead. The second decides how many to keep above that floor.
 */
#ifndef RS_ONLINE_POLICY_H
#define RS_ONLINE_POLICY_H

#include "online/credit.h"
#include "online/experts.h"
#include "online/risk.h"
#include "online/tape.h"

typedef struct rs_live_policy {
    rs_risk risk;
    const rs_model *model;
    rs_forecaster *forecaster; /* NULL if servers are ready at once */
    rs_margins *margins;       /* NULL if there is no target either */
    bool has_new_sample;
    bool uses_experts;
    const struct rs_live_policy *leader; /* if set, we read its forecaster, margins and samples */
    int32_t *coming_minimums;            /* NULL unless min_servers varies */
    double wanted;                       /* what they last asked for, before rounding */
    rs_lazy lazy;
    rs_experts experts;
    rs_credit_account account;
} rs_live_policy;

/* `max_unserved` is 0 for no target. Free the policy even after a failure. */
bool rs_policy_begin(rs_run *run, const rs_scenario *scenario, rs_policy kind, double max_unserved,
                     rs_live_policy *policy);
/*
 * Like rs_policy_begin for `adaptive`, but it shares the forecasts of a leader with another target.
 * The leader must decide each step first.
 */
bool rs_policy_begin_beside(rs_run *run, const rs_scenario *scenario, const rs_live_policy *leader,
                            double max_unserved, rs_live_policy *policy);
void rs_policy_free(rs_run *run, rs_live_policy *policy);

/*
 * Call it for each step in order. `fleet` has obeyed the earlier decisions, and is read only with a
 * target. `given_floor` replaces the policy's own, unless it is RS_NO_COUNT.
 */
bool rs_policy_decide(rs_run *run, rs_live_policy *policy, size_t step, const rs_fleet *fleet,
                      int32_t given_floor, rs_decision *decision);

/*
 * What to ask for in each step so that min_servers is met on time: one boot ahead, and earlier
 * still if that takes a ramp. The list stays NULL unless min_servers varies.
 */
bool rs_list_coming_minimums(rs_run *run, const rs_scenario *scenario, int32_t **minimums);

void rs_policy_tape(rs_live_policy *policy, rs_tape *tape);

#endif
