/* Runs `lazy` or `adaptive` through a history. No step's count depends on a later step. */
#ifndef RS_ONLINE_REPLAY_H
#define RS_ONLINE_REPLAY_H

#include "online/belief.h"
#include "online/decision.h"

typedef struct rs_replay {
    /* The caller sets these. */
    rs_policy policy;
    rs_belief *belief;   /* for served load; its scenario is then the one to replay */
    double max_unserved; /* 0 for no target */
    bool replaces_last_floor;
    int32_t last_floor;  /* from the caller's own forecast */
    int32_t *servers;    /* optional: gets the count for each step */
    rs_outcome *outcome; /* optional, unless there is a target */
    size_t lag_steps;
    rs_checkpoint *checkpoint; /* optional; it takes no `servers`, and no prices that vary */
    size_t open_steps;

    rs_decision last;
    double break_even_steps; /* of `adaptive`, at the mean price */
    /*
     * Applying the decisions of the lag_steps steps before the last clamps a count to this range.
     */
    int32_t lag_low, lag_high;
} rs_replay;

bool rs_replay_run(rs_run *run, const rs_scenario *scenario, rs_replay *replay);

/* How a policy does when it is obeyed. `servers` may be NULL. */
bool rs_policy_simulate(rs_run *run, const rs_scenario *scenario, rs_policy policy,
                        double max_unserved, int32_t *servers, rs_outcome *outcome);

#endif
