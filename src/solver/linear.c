/*
 * Linear curves, in O(T) whatever the fleet's size.
 *
 * The load's share of the cost is the same at any count, so each server simply costs price * idle
 * a step. Server k must run where the need reaches k, and stays on through a gap between two such
 * steps exactly when idling through it costs less than starting again.
 */
#include "solver/methods.h"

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

/* At one price that fills every dip up to a fixed length: a sliding maximum, then a minimum. */
static bool fill_short_dips(rs_run *run, const rs_model *model, int32_t *servers)
{
    size_t steps = model->steps, width = longest_bridged_gap(model) + 1;
    int32_t *padded = rs_run_alloc(run, steps + 3 * width, sizeof *padded);

    if (!padded)
        return false;
    memset(padded, 0, width * sizeof *padded);
    padded[width - 1] = rs_fewer(model->initial_servers, model->most[0]);
    memcpy(padded + width, model->fewest, steps * sizeof *padded);
    memset(padded + width + steps, 0, 2 * width * sizeof *padded);
    run->kernels->slide_max(padded, steps + width, width);
    run->kernels->slide_min(padded + 1, steps, width);
    memcpy(servers, padded + 1, steps * sizeof *servers);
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
        gap.smallest_fleet = rs_fewer(gap.smallest_fleet, model->most[step]);
        stack[depth++] = gap;
    }
}

bool rs_linear_solve(rs_run *run, const rs_model *model, int32_t *servers)
{
    if (model->lowest_price == model->highest_price && !model->fleet_varies)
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
