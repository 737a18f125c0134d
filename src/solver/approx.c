/*
 * The shortest path over the counts 0, 1, 2, 4, ..., max_servers, in O(T log m).
 *
 * Follow an optimum lazily on that grid, between its next power of two and twice that. This is
 * never 4 times as many servers, each is no busier, and at most 4 times as many start. So where a
 * server's cost is not negative and does not fall with load, the grid's best is within a factor 4.
 */
#include "solver/methods.h"

enum { GRID_SIZE = 32, STEPS_BETWEEN_POLLS = 1024 };

/* The grid's counts that one step allows, and the cheapest way to each. */
struct layer {
    int size;
    double servers[GRID_SIZE], cost[GRID_SIZE];
};

static void list_counts(const rs_model *model, size_t step, struct layer *layer)
{
    int32_t fewest = model->fewest[step], most = rs_model_most(model, step);
    int32_t count = fewest < 2 ? fewest : 2 << (31 - __builtin_clz((unsigned)fewest - 1));

    for (layer->size = 0; count < most; count = rs_more(2 * count, 1))
        layer->servers[layer->size++] = count;
    layer->servers[layer->size++] = most;
}

/*
 * Adds to each count's cost the cheapest way there. Higher counts never come from lower places, so
 * the choices fit one word: count j coming from place i sets bit i + j.
 */
static uint64_t connect(const struct layer *before, struct layer *now, double power_up_cost)
{
    int cheapest_from[GRID_SIZE] = {0}; /* the cheapest place at or above each */
    int last = before->size - 1, below = -1, place = 0, origin = 0;
    uint64_t choices = 0;

    cheapest_from[last] = last;
    for (int i = last - 1; i >= 0; i--)
        cheapest_from[i] =
            before->cost[i] <= before->cost[cheapest_from[i + 1]] ? i : cheapest_from[i + 1];

    double cheapest =
        before->cost[cheapest_from[0]]; /* taken off, to keep the digits that differ */
    for (int j = 0; j < now->size; j++) {
        double servers = now->servers[j], rising = INFINITY, falling = INFINITY;

        for (; place <= last && before->servers[place] < servers; place++)
            if (below < 0 || before->cost[place] - before->cost[below] <
                                 power_up_cost * (before->servers[place] - before->servers[below]))
                below = place;
        if (below >= 0)
            rising = before->cost[below] + power_up_cost * (servers - before->servers[below]);
        if (place <= last)
            falling = before->cost[cheapest_from[place]];
        origin = rs_more(origin, rising <= falling ? below : cheapest_from[place]);
        now->cost[j] += rs_min(rising, falling) - cheapest;
        choices |= UINT64_C(1) << (origin + j);
    }
    return choices;
}

static int origin_of(uint64_t choices, int place)
{
    for (int j = 0; j < place; j++)
        choices &= choices - 1;
    return __builtin_ctzll(choices) - place;
}

static void price_layer(const rs_run *run, const rs_model *model, size_t step, struct layer *layer)
{
    rs_levels levels = {(size_t)layer->size, rs_model_work(model, step), rs_at(model->price, step),
                        layer->servers};

    run->kernels->step_costs(&model->curve, &levels, layer->cost);
}

bool rs_approx_solve(rs_run *run, const rs_model *model, int32_t *servers)
{
    uint64_t *choices = rs_run_alloc(run, model->steps, sizeof *choices);
    struct layer layers[2] = {{.size = 1, .servers = {model->initial_servers}}};
    struct layer all_stopped = {.size = 1};

    if (!choices)
        return false;
    for (size_t step = 0; step < model->steps; step++) {
        struct layer *now = &layers[(step + 1) % 2];

        if (step % STEPS_BETWEEN_POLLS == 0 && !rs_run_continues(run)) {
            rs_run_free(run, choices);
            return false;
        }
        list_counts(model, step, now);
        price_layer(run, model, step, now);
        choices[step] = connect(&layers[step % 2], now, model->power_up_cost);
    }

    int place = origin_of(connect(&layers[model->steps % 2], &all_stopped, 0), 0);
    for (size_t step = model->steps; step-- > 0;) {
        list_counts(model, step, &layers[0]);
        servers[step] = (int32_t)layers[0].servers[place];
        place = origin_of(choices[step], place);
    }
    rs_run_free(run, choices);
    return true;
}

const char *rs_approx_obstacle(const rs_model *model)
{
    if (model->initial_servers > 0)
        return "initial_servers is above 0";
    if (model->most)
        return "max_servers varies";
    if (model->lowest_price < 0)
        return "a price is negative";
    if (!model->curve.rising)
        return "the cost curve falls";
    return NULL;
}
