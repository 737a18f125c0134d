/*
 * Solves convex costs with limits on the rate, for a fleet of any size.
 *
 * The total cost is discretely convex, so a schedule is optimal when no set of steps gains by
 * moving up or down by one server. A shortest path over three states finds the best such move for a
 * stride. It is repeated until nothing gains, and then the stride is halved.
 */
#include "solver/methods.h"

#include <float.h>

enum { STAY, DOWN, UP, MOVES };

/* Steps times passes: about three seconds of work. */
#define STEP_BUDGET 1e8

static const int directions[MOVES] = {[DOWN] = -1, [UP] = 1};

/* What each move adds to one step's cost. A move must gain more than rounding could account for. */
static void price_moves(const rs_model *band, size_t step, int64_t count, int64_t stride,
                        double added[MOVES])
{
    double work = rs_model_work(band, step), price = rs_value_at(band->price, step);
    double now = rs_step_cost(&band->curve, work, price, (double)count);
    double noise = 8 * DBL_EPSILON * (fabs(now) + band->power_up_cost * (double)stride) + DBL_MIN;

    added[STAY] = 0;
    for (int move = DOWN; move < MOVES; move++) {
        int64_t moved = count + directions[move] * stride;

        added[move] = moved < band->lower[step] || moved > band->upper[step]
                          ? INFINITY
                          : rs_step_cost(&band->curve, work, price, (double)moved) - now + noise;
    }
}

/* Makes the best move, and returns whether there was one. */
static bool improve(const rs_model *band, int64_t stride, uint8_t (*origins)[MOVES],
                    int32_t *servers)
{
    double reach[MOVES] = {[DOWN] = INFINITY, [UP] = INFINITY}, next[MOVES];
    int64_t before = band->initial_servers;
    int best = STAY;

    for (size_t step = 0; step < band->steps; before = servers[step++]) {
        int64_t change = servers[step] - before;

        price_moves(band, step, servers[step], stride, next);
        for (int move = 0; move < MOVES; move++) {
            double cheapest = INFINITY;

            for (int from = 0; from < MOVES; from++) {
                int64_t moved = change + (directions[move] - directions[from]) * stride;
                bool allowed = step == 0 || (moved <= band->rules.max_scale_up &&
                                             -moved <= band->rules.max_scale_down);
                double cost = reach[from] + band->power_up_cost *
                                                (double)(max_i64(moved, 0) - max_i64(change, 0));

                if (allowed && cost < cheapest) {
                    cheapest = cost;
                    origins[step][move] = (uint8_t)from;
                }
            }
            next[move] += cheapest;
        }
        /* Staying is always allowed, so its cost is finite. Subtracting it keeps precision. */
        for (int move = 0; move < MOVES; move++)
            reach[move] = next[move] - next[STAY];
    }
    for (int move = DOWN; move < MOVES; move++)
        best = reach[move] < reach[best] ? move : best;

    bool moved = false;
    for (size_t step = band->steps; step-- > 0; best = origins[step][best]) {
        servers[step] += (int32_t)(directions[best] * stride);
        moved |= best != STAY;
    }
    return moved;
}

bool rs_descent_solve(rs_run *run, const rs_model *band, int32_t *servers)
{
    uint8_t(*origins)[MOVES] = rs_run_alloc(run, band->steps, sizeof *origins);
    int64_t stride = 1;
    double spent = 0;

    for (size_t step = 0; step < band->steps; step++) {
        servers[step] = band->lower[step];
        while (2 * stride <= band->upper[step] - band->lower[step])
            stride *= 2;
    }
    while (origins && stride > 0 && rs_run_poll(run)) {
        spent += (double)band->steps;
        if (spent + log2((double)stride) * (double)band->steps > STEP_BUDGET) {
            rs_band_too_large(run, band);
            break;
        }
        stride = improve(band, stride, origins, servers) ? stride : stride / 2;
    }
    rs_run_free(run, origins);
    return run->status == RS_OK;
}
