/*
 * Linear curves, in O(T) whatever the fleet's size.
 *
 * The load's share of the cost is the same at any count, so each server simply costs price * idle
 * a step. Server k must run where the need reaches k, and stays on through a gap between two such
 * steps exactly when idling through it costs less than starting again.
 */
#include "solver/methods.h"

enum { TILE_STEPS = 4096 }; /* fits the first-level cache */

/* The longest gap that is worth idling through. */
static size_t longest_bridged_gap(const rs_model *model)
{
    double idle = model->lowest_price * model->curve.idle;

    if (model->power_up_cost == 0)
        return 0;
    if (idle * (double)model->steps < model->power_up_cost)
        return model->steps;
    return (size_t)rs_max(ceil(model->power_up_cost / idle) - 1, 0);
}

/* The needs of `length` steps from `first - width`. Outside the trace, only the initial fleet. */
static void copy_needs(const rs_model *model, size_t first, size_t width, size_t length,
                       int32_t *out)
{
    size_t before_start = first < width ? width - first : 0, from = first + before_start - width;
    size_t inside = rs_shorter(length - before_start, model->steps - from);

    memset(out, 0, length * sizeof *out);
    memcpy(out + before_start, model->fewest + from, inside * sizeof *out);
    if (before_start > 0)
        out[before_start - 1] = rs_fewer(model->initial_servers, model->largest_fleet);
}

/* At one price that fills every dip up to a fixed length: a sliding maximum, then a minimum. */
static bool fill_short_dips(rs_run *run, const rs_model *model, int32_t *servers)
{
    size_t width = longest_bridged_gap(model) + 1;
    size_t tile = rs_shorter(TILE_STEPS + 16 * width, model->steps);
    int32_t *padded = rs_run_alloc(run, tile + 3 * width, sizeof *padded);

    if (!padded)
        return false;
    for (size_t first = 0; first < model->steps; first += tile) {
        size_t count = rs_shorter(tile, model->steps - first);

        copy_needs(model, first, width, count + 3 * width, padded);
        run->kernels->slide_max(padded, count + width, width);
        run->kernels->slide_min(padded + 1, count, width);
        memcpy(servers + first, padded + 1, count * sizeof *servers);
    }
    rs_run_free(run, padded);
    return true;
}

/* A step whose need nothing since has reached, and the stretch from the ledge before it to it. */
struct ledge {
    int32_t need;
    int32_t smallest_fleet;
    double idle_cost;
    size_t next_step;
};

/*
 * With prices or a fleet that vary, a stack of falling needs yields each gap once, with the range
 * of levels that share it. `added` collects the bridged levels as differences from step to step.
 */
static void bridge_gaps(const rs_model *model, struct ledge *stack, int32_t *added)
{
    size_t depth = 0;

    stack[depth++] = (struct ledge){.need = model->initial_servers};
    for (size_t step = 0; step < model->steps; step++) {
        int32_t need = model->fewest[step];
        struct ledge gap = {.need = need, .smallest_fleet = INT32_MAX, .next_step = step + 1};

        added[step] = 0;
        while (depth > 0 && stack[depth - 1].need <= need) {
            const struct ledge *floor = &stack[--depth];
            if (depth == 0)
                break;

            const struct ledge *wall = &stack[depth - 1];
            gap.idle_cost += floor->idle_cost;
            gap.smallest_fleet = rs_fewer(gap.smallest_fleet, floor->smallest_fleet);
            int32_t levels = rs_fewer(rs_fewer(wall->need, need), gap.smallest_fleet) - floor->need;
            if (levels > 0 && gap.idle_cost < model->power_up_cost) {
                added[wall->next_step] += levels;
                added[step] -= levels;
            }
        }
        gap.idle_cost += rs_at(model->price, step) * model->curve.idle;
        gap.smallest_fleet = rs_fewer(gap.smallest_fleet, rs_model_most(model, step));
        stack[depth++] = gap;
    }
}

bool rs_linear_solve(rs_run *run, const rs_model *model, int32_t *servers)
{
    if (model->lowest_price == model->highest_price && !model->most)
        return fill_short_dips(run, model, servers);

    struct ledge *stack = rs_run_alloc(run, model->steps + 1, sizeof *stack);
    int32_t idling = 0;
    if (!stack)
        return false;
    bridge_gaps(model, stack, servers);
    for (size_t step = 0; step < model->steps; step++) {
        idling += servers[step];
        servers[step] = model->fewest[step] + idling;
    }
    rs_run_free(run, stack);
    return true;
}
