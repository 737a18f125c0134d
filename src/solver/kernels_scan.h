/*
 * Part of kernels.c: the two scans of a bisection round.
 *
 * Each step depends on its neighbour, so lanes start from a guess and run side by side. Then each
 * lane is redone from its true start until it meets what is stored, which is soon, because the
 * recurrence forgets whenever it saturates. The result is that of one scan, bit for bit.
 */
#ifndef RS_SOLVER_KERNELS_SCAN_H
#define RS_SOLVER_KERNELS_SCAN_H

#include "solver/kernels.h"

/* How much more the cheapest past costs with this step's level on than with it off. */
RS_INLINE double premium_at(const rs_round *round, size_t i, double level_before,
                            double premium_before)
{
    double level = round->level[i], marginal = round->marginal[i];
    double carried = rs_clamp(premium_before, 0, round->power_up_cost);

    carried = level_before > level ? 0 : carried;
    carried = level_before < level ? round->power_up_cost : carried;
    marginal = level > round->most[i] ? INFINITY : marginal;
    marginal = level <= round->fewest[i] ? -INFINITY : marginal;
    return marginal + carried;
}

/* A level is on where its premium is less than the power-up that it saves the next step. */
RS_INLINE double next_level_at(const rs_round *round, size_t i, double next_level_after)
{
    double level = round->level[i];
    double saved = next_level_after > level ? round->power_up_cost : 0;

    return level + (round->premium[i] < saved ? round->stride : -round->stride);
}

RS_INLINE void scan_forwards(const rs_round *round)
{
    size_t count = round->rows * RS_LANES, last_row = count - RS_LANES;
    double *level_before = round->level - RS_LANES, *premium_before = round->premium - RS_LANES;

    level_before[0] = round->initial_servers + 0.5;
    memcpy(level_before + 1, round->level + last_row, (RS_LANES - 1) * sizeof(double));
    memset(premium_before, 0, RS_LANES * sizeof(double));
    for (size_t row = 0; row < count; row += RS_LANES) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t i = row; i < row + RS_LANES; i++)
            round->premium[i] = premium_at(round, i, level_before[i], premium_before[i]);
    }

    for (size_t lane = 1; lane < RS_LANES; lane++) {
        double premium = round->premium[last_row + lane - 1];
        for (size_t i = lane; i < count; i += RS_LANES) {
            premium = premium_at(round, i, level_before[i], premium);
            if (premium == round->premium[i])
                break;
            round->premium[i] = premium;
        }
    }
}

RS_INLINE void scan_backwards(const rs_round *round)
{
    size_t count = round->rows * RS_LANES;
    double *next_level_after = round->next_level + RS_LANES;

    memset(round->next_level + count, 0, RS_LANES * sizeof(double));
    for (size_t end = count; end > 0; end -= RS_LANES) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t i = end - RS_LANES; i < end; i++)
            round->next_level[i] = next_level_at(round, i, next_level_after[i]);
    }

    for (size_t lane = RS_LANES - 1; lane-- > 0;) {
        double next_level = round->next_level[lane + 1];
        for (size_t row = round->rows; row-- > 0;) {
            size_t i = row * RS_LANES + lane;
            next_level = next_level_at(round, i, next_level);
            if (next_level == round->next_level[i])
                break;
            round->next_level[i] = next_level;
        }
    }
}

static void decide(const rs_round *shared)
{
    const rs_round round = *shared; /* a copy that no store can alias */

    scan_forwards(&round);
    scan_backwards(&round);
}

#endif
