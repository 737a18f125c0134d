/*
 * A live policy among events. The policy itself lives in a world without them: it sees the usual
 * load, and runs a fleet of its own. Its decisions are then scaled to the real world. So it learns
 * nothing from an event, and away from one it decides as if there were none.
 *
 * The usual load is the real one divided by the load factor. In a time that teaches nothing, it is
 * a copy of an earlier load, and the factor is measured from the two.
 */
#ifndef RS_ONLINE_USUAL_H
#define RS_ONLINE_USUAL_H

#include "online/follower.h"
#include "online/policy.h"
#include "online/tape.h"
#include "online/unfolding.h"

typedef struct rs_usual {
    const rs_scenario *real;
    rs_policy kind;
    double max_unserved;
    int32_t *coming_minimums; /* of the real scenario, or NULL */
    size_t *next_changes;     /* for each step, the next in which the events are different */

    size_t first; /* the real step at which the usual world begins */
    rs_unfolding world;
    rs_live_policy policy;
    rs_follower follower;
    size_t last_taught;           /* the world's last step that was not ignored */
    double real_peak, usual_peak; /* of the recent work */
} rs_usual;

/* `real` has events. The result must not be moved. Free it even after a failure. */
bool rs_usual_begin(rs_run *run, const rs_scenario *real, rs_policy kind, double max_unserved,
                    rs_usual *usual);
void rs_usual_free(rs_run *run, rs_usual *usual);

/* Like rs_policy_decide. `fewest` is what a served load asks for besides its need, or 0. */
bool rs_usual_decide(rs_run *run, rs_usual *usual, size_t step, double fewest, int32_t given_floor,
                     rs_decision *decision);

/* A step must have taught it something already. `steps` have been decided. */
void rs_usual_tape(rs_usual *usual, size_t steps, rs_tape *tape);

#endif
