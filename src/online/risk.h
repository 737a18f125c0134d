/*
 * Finds the fewest servers to request now, so that at most a target share of load goes unserved.
 *
 * An estimate is a forecast of the load one boot ahead, and a scale for its error. For each of 16
 * estimates and 32 margins, a simulated fleet requests the forecast plus the margin times the
 * scale, and we record its cost and the load that it drops. Unserved load is then given one price:
 * the lowest at which the fleets that would have been cheapest, counting that price, meet the
 * target. Their counts are averaged. The target itself is adjusted by what the real fleet has
 * dropped.
 */
#ifndef RS_ONLINE_RISK_H
#define RS_ONLINE_RISK_H

#include "online/fleet.h"
#include "online/forecast.h"

typedef struct rs_risk {
    _Alignas(RS_CACHE_LINE) rs_margin_fleets fleets;

    /* The results of the last step. */
    bool lacks_history;
    double unforeseeable; /* the share of recent load that came in rises past the cap */

    /* The working state. */
    const rs_forecaster *forecaster;
    const rs_online_kernels *kernels;
    double max_unserved;
    double work, priced_work, unforeseeable_work; /* so far, fading like the fleets' records */
    float caps[RS_MAX_HORIZON]; /* a ring of the most that a fleet could request */
    rs_margin_step step;
    float margin[RS_ESTIMATES], weight[RS_ESTIMATES];
    void *memory;
} rs_risk;

/* The forecaster must look one boot ahead at the model's work. Returns NULL after a failure. */
rs_risk *rs_risk_new(rs_run *run, const rs_model *model, rs_timing timing, double max_unserved,
                     const rs_forecaster *forecaster);
void rs_risk_free(rs_run *run, rs_risk *risk);

/*
 * Call it each time that the forecaster has a new sample. `fleet` is the real fleet, up to the
 * start of the present step. Returns a number of servers that is not yet rounded.
 */
double rs_risk_advance(rs_risk *risk, const rs_fleet *fleet);

#endif
