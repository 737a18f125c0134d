/*
 * Prediction with expert advice, applied to how many idle servers are worth keeping. Each expert is
 * a simple rule that runs a simulated fleet of its own. The experts whose fleets have recently cost
 * least get the most weight.
 */
#ifndef RS_ONLINE_EXPERTS_H
#define RS_ONLINE_EXPERTS_H

#include "online/forecast.h"
#include "online/keep_learner.h"
#include "online/lazy.h"
#include "online/tape.h"

/*
 * A track is a running average, with the mean distance of the values from it. Level tracks follow
 * the ideal count. The others follow how far that is above the usual for the time of day or week.
 */
enum { RS_LEVEL_TRACKS = 4, RS_TRACKS_A_SEASON = 2, RS_TRACKS = 8 };

typedef struct rs_experts {
    const rs_model *model;
    const rs_online_kernels *kernels;
    double step_seconds;
    double mean_price;          /* so far, without signs */
    double forecast_break_even; /* the one that the forecaster's horizon was chosen for */
    double memory;              /* the factor by which a loss fades in each step */

    double mean_rate[RS_TRACKS], spread_rate[RS_TRACKS];
    double mean[RS_TRACKS], spread[RS_TRACKS];
    double lazy_idle;          /* a running average of the servers that `lazy` may keep idle */
    rs_forecaster *forecaster; /* of the ideal count, over nearly a break-even time */
    rs_keep_learner learner;

    double servers[RS_EXPERTS], loss[RS_EXPERTS], weight[RS_EXPERTS];
    double rank_weight[RS_EXPERTS]; /* by rank, before they are scaled to a sum of 1 */
} rs_experts;

/* The break-even time: how many steps of idling at this price cost as much as one start. */
double rs_break_even_steps(const rs_model *model, double price);

/* Free them even after a failure. */
bool rs_experts_begin(rs_run *run, const rs_model *model, double step_seconds, rs_experts *experts);
void rs_experts_free(rs_run *run, rs_experts *experts);

/* Call it at the start of each step. It keeps the experts' lengths of time in step with prices. */
bool rs_experts_follow_price(rs_run *run, rs_experts *experts, size_t step);

/*
 * Call it for each step in order. Returns the most servers worth keeping, which is at least
 * bounds.low.
 */
int32_t rs_experts_advance(rs_experts *experts, size_t step, rs_bounds bounds);

/* Prices must not vary, or the forecaster may have been replaced. */
void rs_experts_tape(rs_experts *experts, rs_tape *tape);

#endif
