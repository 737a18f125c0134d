/*
 * A contest keeps, for each of several targets, the cheapest outcome that drops at most that share
 * of the load. Where none does, it keeps the one that comes closest.
 */
#ifndef RS_ONLINE_CONTEST_H
#define RS_ONLINE_CONTEST_H

#include "online/fleet.h"

typedef struct rs_contest {
    /* The caller sets these. */
    double targets[RS_MAX_FRONTIER_POINTS];
    size_t count;

    rs_outcome best[RS_MAX_FRONTIER_POINTS]; /* by target */
    bool has_best;
    double total_work;
    int32_t highest_need; /* no higher count drops less */
    double unavoidable;   /* the share of load that the largest fleet cannot carry */
} rs_contest;

void rs_contest_begin(rs_contest *contest, const rs_scenario *scenario, int32_t largest_fleet);

/* A target, or the least that any entrant can drop if that is more. */
static inline double rs_contest_target(const rs_contest *contest, size_t index)
{
    return max_f64(contest->targets[index], contest->unavoidable * (1 + 1e-9));
}

/* Enters an outcome for every target. */
void rs_contest_offer(rs_contest *contest, const rs_outcome *outcome);

#endif
