/*
 * Part of kernels_loops.c: the forward and backward scans of one bisection round.
 *
 * The forward scan finds each step's extra cost: how much more the cheapest schedule up to that
 * step costs with the step's level on than with it off. The backward scan then decides each level.
 *
 * Each step depends on its neighbour, which would prevent vectorising. So the window is split into
 * lanes that start from a guess and run side by side. Each lane is then corrected from its true
 * start until it agrees with the stored values. That is soon, because the recurrence forgets its
 * past whenever it is clamped. The result equals that of a single scan, bit for bit.
 */
#ifndef RS_SOLVER_KERNELS_SCAN_H
#define RS_SOLVER_KERNELS_SCAN_H

#include "solver/kernels_cost.h"

/*
 * The extra cost carries over if the step before tested the same level. If that step tested a
 * higher level, ours was on there, which gives 0. If a lower one, ours was off, which gives a
 * power-up.
 */
ALWAYS_INLINE double carry(double extra_cost, double level_before, double level,
                           double power_up_cost)
{
    double low = level_before < level ? power_up_cost : 0;
    double high = level_before > level ? 0 : power_up_cost;

    return clamp_f64(extra_cost, low, high);
}

/* If `quadratic` is not NULL, this also computes the marginals, from that curve. */
ALWAYS_INLINE void scan_forwards(const rs_round *round, const rs_curve *quadratic)
{
    size_t count = round->rows * RS_LANES, last_row = count - RS_LANES;
    double *level_before = round->level - RS_LANES, running[RS_LANES] = {0};

    level_before[0] = round->initial_servers + 0.5;
    memcpy(level_before + 1, round->level + last_row, (RS_LANES - 1) * sizeof(double));
    for (size_t row = 0; row < count; row += RS_LANES) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t lane = 0; lane < RS_LANES; lane++) {
            size_t i = row + lane;
            double level = round->level[i];

            if (quadratic)
                round->marginal[i] = round->price[i] * rs_curve_marginal(quadratic, RS_QUADRATIC,
                                                                         round->work[i], level);

            double marginal = round->marginal[i];

            marginal = level > round->upper[i] ? INFINITY : marginal;
            marginal = level <= round->lower[i] ? -INFINITY : marginal;
            running[lane] =
                marginal + carry(running[lane], level_before[i], level, round->power_up_cost);
            round->extra_cost[i] = running[lane];
        }
    }

    /* The guess was 0, so the true extra costs can only be higher. */
    for (size_t lane = 1; lane < RS_LANES; lane++) {
        double extra_cost = round->extra_cost[last_row + lane - 1];

        for (size_t i = lane; i < count && extra_cost > 0 && level_before[i] == round->level[i];
             i += RS_LANES) {
            extra_cost = round->marginal[i] + min_f64(extra_cost, round->power_up_cost);
            if (extra_cost <= round->extra_cost[i] || round->level[i] <= round->lower[i])
                break;
            round->extra_cost[i] = extra_cost;
        }
    }
}

/* A level is on where its extra cost is less than the power-up that it would save the next step. */
ALWAYS_INLINE void scan_backwards(const rs_round *round)
{
    double running[RS_LANES] = {0};

    for (size_t row = round->rows; row-- > 0;) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t lane = 0; lane < RS_LANES; lane++) {
            size_t i = row * RS_LANES + lane;
            double level = round->level[i], on = level + round->stride, off = level - round->stride;
            double if_next_on = round->extra_cost[i] < round->power_up_cost ? on : off;
            double if_next_off = round->extra_cost[i] < 0 ? on : off;

            running[lane] = running[lane] > level ? if_next_on : if_next_off;
            round->next_level[i] = running[lane];
        }
    }

    /* The guess was off, so levels can only turn on. */
    for (size_t lane = RS_LANES - 1; lane-- > 0;) {
        double after = round->next_level[lane + 1];

        for (size_t row = round->rows; row-- > 0;) {
            size_t i = row * RS_LANES + lane;
            double level = round->level[i];

            if (after < level || round->next_level[i] > level ||
                round->extra_cost[i] >= round->power_up_cost)
                break;
            round->next_level[i] = after = level + round->stride;
        }
    }
}

static void bisect(const rs_curve *curve, rs_envelope side, const rs_round *shared)
{
    /* Local copies, so that the compiler knows that no store changes them. */
    const rs_round round = *shared;
    const rs_curve quadratic = *curve;

    /*
     * A quadratic's marginal is one slow division, so the scan can run while it is being computed.
     */
    if (curve->shape == RS_QUADRATIC && curve->delay == 0 && side == RS_NO_ENVELOPE) {
        scan_forwards(&round, &quadratic);
    } else {
        marginals(curve, side, &round);
        scan_forwards(&round, NULL);
    }
    scan_backwards(&round);
}

#endif
