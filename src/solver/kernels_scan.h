/*
 * Part of kernels.c: the two scans of a bisection round.
 *
 * Each step depends on its neighbour, so lanes start from a guess and run side by side. Then each
 * lane is redone from its true start until it meets what is stored, which is soon, because the
 * recurrence forgets whenever it saturates. The result is that of one scan, bit for bit.
 */
#ifndef RS_SOLVER_KERNELS_SCAN_H
#define RS_SOLVER_KERNELS_SCAN_H

#include "solver/kernels_cost.h"

/* A premium carries over at one level. After a higher it is 0; after a lower, a power-up. */
RS_INLINE double carry(double premium, double level_before, double level, double power_up_cost)
{
    double low = level_before < level ? power_up_cost : 0;
    double high = level_before > level ? 0 : power_up_cost;

    return rs_clamp(premium, low, high);
}

/* A premium is how much more the cheapest past costs with this step's level on than with it off. */
RS_INLINE void scan_forwards(const rs_round *round, const rs_curve *quadratic)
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
                round->marginal[i] = round->price[i] *
                                     curve_marginal(quadratic, RS_QUADRATIC, round->work[i], level);

            double marginal = round->marginal[i];

            marginal = level > round->most[i] ? INFINITY : marginal;
            marginal = level <= round->fewest[i] ? -INFINITY : marginal;
            running[lane] =
                marginal + carry(running[lane], level_before[i], level, round->power_up_cost);
            round->premium[i] = running[lane];
        }
    }

    /* The guess was 0, so true premiums can only be higher. */
    for (size_t lane = 1; lane < RS_LANES; lane++) {
        double premium = round->premium[last_row + lane - 1];

        for (size_t i = lane; i < count && premium > 0 && level_before[i] == round->level[i];
             i += RS_LANES) {
            premium = round->marginal[i] + rs_min(premium, round->power_up_cost);
            if (premium <= round->premium[i] || round->level[i] <= round->fewest[i])
                break;
            round->premium[i] = premium;
        }
    }
}

/* A level is on where its premium is less than the power-up that it saves the next step. */
RS_INLINE void scan_backwards(const rs_round *round)
{
    double running[RS_LANES] = {0};

    for (size_t row = round->rows; row-- > 0;) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t lane = 0; lane < RS_LANES; lane++) {
            size_t i = row * RS_LANES + lane;
            double level = round->level[i], on = level + round->stride, off = level - round->stride;
            double if_next_on = round->premium[i] < round->power_up_cost ? on : off;
            double if_next_off = round->premium[i] < 0 ? on : off;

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
                round->premium[i] >= round->power_up_cost)
                break;
            round->next_level[i] = after = level + round->stride;
        }
    }
}

static void decide(const rs_curve *curve, rs_envelope side, const rs_round *shared)
{
    /* Copies, which no store can alias. */
    const rs_round round = *shared;
    const rs_curve quadratic = *curve;

    /* A quadratic's marginal is one division, in whose shadow the scan runs for nothing. */
    if (curve->shape == RS_QUADRATIC && curve->delay == 0 && side == RS_NO_ENVELOPE) {
        scan_forwards(&round, &quadratic);
    } else {
        marginals(curve, side, &round);
        scan_forwards(&round, NULL);
    }
    scan_backwards(&round);
}

#endif
