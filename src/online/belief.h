/*
 * What a live policy believes about a load that is measured on its servers. It is a scenario like
 * any other, but each step's demand is filled in only when the policy gets there.
 */
#ifndef RS_ONLINE_BELIEF_H
#define RS_ONLINE_BELIEF_H

#include "online/meter.h"
#include "online/tape.h"
#include "online/unfolding.h"

typedef struct rs_belief {
    rs_unfolding demand;
    rs_reading last;
    rs_meter meter;
    const rs_scenario *truth;
    rs_window readiness; /* of the negated counts in the last boot, so it gives the fewest */
} rs_belief;

/* `truth` must be of served load. The belief must not be moved. Free it even after a failure. */
bool rs_belief_begin(rs_run *run, const rs_scenario *truth, rs_belief *belief);
void rs_belief_free(rs_run *run, rs_belief *belief);

/*
 * Call it for each step in order, with the policy's count in the step before. If the truth has no
 * record of what ran, that count is what runs, and caps the load that the policy sees.
 */
bool rs_belief_advance(rs_run *run, rs_belief *belief, size_t step, int32_t servers_before);

void rs_belief_tape(rs_belief *belief, rs_tape *tape);

#endif
