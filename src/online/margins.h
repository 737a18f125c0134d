/*
 * What each margin over a forecast would have cost, and dropped.
 *
 * An estimate is a forecast of the load one boot ahead, and a scale for its error. For each of 16
 * estimates and 32 margins, a simulated fleet requests the forecast plus the margin times the
 * scale. None of this depends on a target, so policies with different targets can share it.
 */
#ifndef RS_ONLINE_MARGINS_H
#define RS_ONLINE_MARGINS_H

#include "online/forecast.h"
#include "online/online.h"
#include "online/tape.h"

typedef struct rs_margins {
    _Alignas(RS_CACHE_LINE) rs_margin_fleets fleets;

    /* Of the last sample. */
    rs_margin_step step;
    double boots;       /* the length of the history so far */
    bool lacks_history; /* so `step.lower` is a cautious guess */
    double surprise;    /* the work above the most that any fleet was allowed to be ready for */
    float fade;         /* the factor by which the records have just faded, or 0 if they have not */

    double work, priced_work;   /* so far, fading like the fleets' costs */
    float caps[RS_MAX_HORIZON]; /* a ring of the most that a fleet could request */
    const rs_online_kernels *kernels;
    void *memory;
} rs_margins;

/* The forecaster must look one boot ahead at the model's work. Returns NULL after a failure. */
rs_margins *rs_margins_new(rs_run *run, const rs_model *model, rs_timing timing,
                           const rs_forecaster *forecaster);
void rs_margins_free(rs_run *run, rs_margins *margins);

/* Call it each time that the forecaster has a new sample. */
void rs_margins_advance(rs_margins *margins, const rs_forecaster *forecaster, const rs_model *model,
                        size_t step);

void rs_margins_tape(rs_margins *margins, rs_tape *tape);

#endif
