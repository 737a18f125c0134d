/*
 * Solves linear curves in O(T), whatever the fleet's size.
 *
 * With a linear curve, carrying the load costs the same at any count, so each server simply costs
 * price * idle in each step. Server k must run wherever the need is at least k. It stays on through
 * a gap between two such steps exactly when idling costs less than starting it again.
 */
#include "solver/methods.h"

#include <assert.h>

enum { TILE_STEPS = 4096 }; /* fits the first-level cache */

/* The longest gap that is worth idling through. */
static size_t longest_bridged_gap(const rs_model *model)
{
    double idle = model->lowest_price * model->curve.idle;

    if (idle * (double)model->steps < model->power_up_cost)
        return model->steps;
    return (size_t)max_f64(ceil(model->power_up_cost / idle) - 1, 0);
}

/*
 * Copies the needs of `length` steps, starting at `first - width`. The step before the trace holds
 * the initial fleet, and all others outside it hold 0.
 */
static void copy_needs(const rs_model *model, size_t first, size_t width, size_t length,
                       int32_t *out)
{
    size_t before_start = first < width ? width - first : 0, from = first + before_start - width;
    size_t inside = min_size(length - before_start, model->steps - from);

    memset(out, 0, length * sizeof *out);
    memcpy(out + before_start, model->lower + from, inside * sizeof *out);
    if (before_start > 0)
        out[before_start - 1] = min_i32(model->initial_servers, model->largest_fleet);
}

/*
 * At a constant price, the optimum fills every dip in the need up to a fixed length. A sliding
 * maximum followed by a sliding minimum does exactly that.
 */
static bool fill_short_dips(rs_run *run, const rs_model *model, int32_t *servers)
{
    size_t width = longest_bridged_gap(model) + 1;
    size_t tile = min_size(TILE_STEPS + 16 * width, model->steps);
    int32_t *padded = rs_run_alloc(run, tile + 3 * width, sizeof *padded);

    if (!padded)
        return false;
    for (size_t first = 0; first < model->steps; first += tile) {
        size_t count = min_size(tile, model->steps - first);

        copy_needs(model, first, width, count + 3 * width, padded);
        run->kernels->slide_max(padded, count + width, width);
        run->kernels->slide_min(padded + 1, count, width);
        memcpy(servers + first, padded + 1, count * sizeof *servers);
    }
    rs_run_free(run, padded);
    return true;
}

/*
 * For prices or a fleet size that vary. The most servers worth keeping in a step are those that
 * were needed less than one power-up of idling ago, and have been allowed ever since. That is a
 * sliding window of varying length, so it is kept in two parts: the steps up to a pivot, summed up
 * backwards once, and those after it, summed up as they come.
 */
struct earlier_step {
    double idle_cost; /* of the steps after it, up to the pivot */
    int32_t kept;     /* the most that is still wanted at the pivot, from this step on */
};

/* Sums up from `pivot` back to the first step that is still in the window, and returns that. */
static struct earlier_step *sum_up_backwards(const rs_model *model, size_t pivot, size_t oldest,
                                             struct earlier_step *last)
{
    struct earlier_step sum = {0};
    int32_t allowed = INT32_MAX;

    for (size_t step = pivot; step >= oldest && sum.idle_cost < model->power_up_cost;
         step--, last--) {
        allowed = min_i32(allowed, rs_model_upper(model, step));
        sum.kept = max_i32(sum.kept, min_i32(model->lower[step], allowed));
        *last = sum;
        sum.idle_cost += rs_value_at(model->price, step) * model->curve.idle;
        if (step == 0)
            return last;
    }
    return last + 1;
}

ALWAYS_INLINE void list_worth_keeping(const rs_model *shared, bool cap_varies,
                                      struct earlier_step *last, int32_t *restrict keep)
{
    const rs_model model = *shared;
    const struct earlier_step *first = last;

    *last = (struct earlier_step){.kept = model.initial_servers};
    for (size_t step = 0; step < model.steps; step++) {
        size_t part_start = step;
        int32_t from_none = 0, from_all = INT32_MAX; /* what each would have become */
        double idle_cost = 0;

        for (; step < model.steps; step++) {
            int32_t lower = model.lower[step], upper = cap_varies ? model.upper[step] : INT32_MAX;

            idle_cost += rs_value_at(model.price, step) * model.curve.idle;
            if (idle_cost >= model.power_up_cost)
                break;
            while (first->idle_cost + idle_cost >= model.power_up_cost)
                first++;
            from_none = clamp_i32(from_none, lower, upper);
            from_all = clamp_i32(from_all, lower, upper);
            keep[step] = clamp_i32(first->kept, from_none, from_all);
        }
        if (step == model.steps)
            return;
        first = sum_up_backwards(&model, step, part_start, last);
        keep[step] = first->kept;
    }
}

/*
 * A server that is worth keeping runs only if the next step runs it too. Each count waits for the
 * next one, so steps go in pairs, whose limits can be joined meanwhile.
 */
static void keep_until_next_use(const int32_t *restrict lower, size_t steps,
                                int32_t *restrict servers)
{
    int32_t next = 0;

    for (; steps >= 2; steps -= 2) {
        size_t later = steps - 1, step = steps - 2;
        int32_t fewest = clamp_i32(lower[later], lower[step], servers[step]);
        int32_t most = clamp_i32(servers[later], lower[step], servers[step]);

        servers[later] = clamp_i32(next, lower[later], servers[later]);
        servers[step] = next = clamp_i32(next, fewest, most);
    }
    if (steps > 0)
        servers[0] = clamp_i32(next, lower[0], servers[0]);
}

bool rs_linear_solve(rs_run *run, const rs_model *model, int32_t *servers)
{
    assert(rs_model_is_linear(model) && model->lowest_price >= 0);
    if (model->power_up_cost == 0) {
        memcpy(servers, model->lower, model->steps * sizeof *servers);
        return true;
    }
    if (model->lowest_price == model->highest_price && !model->upper)
        return fill_short_dips(run, model, servers);

    size_t room = min_size(longest_bridged_gap(model) + 3, model->steps);
    struct earlier_step *earlier = rs_run_alloc(run, room, sizeof *earlier);

    if (!earlier)
        return false;
    /* A cap that is the same throughout never cuts a count, so it gets a loop without one. */
    if (model->upper)
        list_worth_keeping(model, true, earlier + room - 1, servers);
    else
        list_worth_keeping(model, false, earlier + room - 1, servers);

    keep_until_next_use(model->lower, model->steps, servers);
    rs_run_free(run, earlier);
    return true;
}
