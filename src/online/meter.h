/*
 * Works out the demand from a load that is measured on the servers. Such a load cannot show more
 * than the ready servers carry, so a full fleet looks like one that serves a flat load perfectly.
 *
 * A step at the ceiling is saturated, and its demand has to be guessed from earlier rises. If most
 * of those that came near the ceiling stopped short of it, the excess is likely small. If most ran
 * into it, the load comes in bursts, and the excess is likely large.
 */
#ifndef RS_ONLINE_METER_H
#define RS_ONLINE_METER_H

#include "online/ceiling.h"

typedef struct rs_meter {
    rs_ceiling ceiling;
    size_t steps;
    rs_sighting last;
    double usual_change; /* of the work, from one step to the next */
    double changes_seen;
    rs_trial rise;          /* the last that was asked for because the fleet was saturated */
    double saturated_boots; /* how long the fleet has been saturated */

    /* Of recent rises that got over halfway to the ceiling: how far, and how many stopped short. */
    double tail_length, tail_ends;
} rs_meter;

/* What the policy should take from one step. Both figures are in servers of the real capacity. */
typedef struct rs_reading {
    double work;       /* the likely demand, to learn from */
    double servers;    /* the fewest to run, so that the next reading can show more */
    bool is_saturated; /* or it may be */
    bool is_sure;      /* of that */
} rs_reading;

rs_meter rs_meter_begin(rs_timing timing, size_t lag_steps);

/* Call it for each step in order. `now.ready` is NaN if it is not known. */
rs_reading rs_meter_read(rs_meter *meter, rs_sighting now);

#endif
