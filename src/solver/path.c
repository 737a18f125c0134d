/* The plain shortest path over every count that may run. Windowed minima make a step linear. */
#include "solver/path.h"

#include "solver/methods.h"

/* Counts over all steps: about two seconds of work, and 2 bytes each. */
#define STATE_BUDGET 1.5e8

enum { STATES_BETWEEN_POLLS = 1 << 16 };

/* Drops the origins that the new one is as cheap as, and returns the new tail. */
ALWAYS_INLINE size_t enqueue(const rs_layer *before, size_t next, double cost_a_server,
                             uint16_t *queue, size_t head, size_t tail)
{
    for (; tail > head; tail--) {
        size_t last = queue[tail - 1];

        if (before->cost[last] + cost_a_server * (before->servers[next] - before->servers[last]) <
            before->cost[next])
            break;
    }
    queue[tail] = (uint16_t)next;
    return tail + 1;
}

/*
 * Offers each count the cheapest origin within `limit` on one side: below for direction 1, and
 * above for -1. The queue holds the origins that no nearer one is as cheap as.
 */
ALWAYS_INLINE void offer_origins(const rs_layer *before, const rs_layer *now, int direction,
                                 int32_t limit, double cost_a_server, uint16_t *queue,
                                 uint16_t *origins)
{
    const double *from = before->servers, *reach = before->cost;
    size_t head = 0, tail = 0, taken = 0;

    for (size_t n = 0; n < now->size; n++) {
        size_t to = direction > 0 ? n : now->size - 1 - n;
        double servers = now->servers[to];

        for (; taken < before->size; taken++) {
            size_t next = direction > 0 ? taken : before->size - 1 - taken;
            if (direction * (from[next] - servers) > 0)
                break;
            tail = enqueue(before, next, cost_a_server, queue, head, tail);
        }
        while (head < tail && direction * (servers - from[queue[head]]) > limit)
            head++;

        double cost = head < tail
                          ? reach[queue[head]] + cost_a_server * (servers - from[queue[head]])
                          : INFINITY;
        if (direction > 0 || cost < now->cost[to]) {
            now->cost[to] = cost;
            origins[to] = head < tail ? queue[head] : 0;
        }
    }
}

void rs_layer_connect(const rs_layer *before, const rs_layer *now, const rs_rules *rules,
                      double power_up_cost, uint16_t *queue, uint16_t *origins)
{
    offer_origins(before, now, 1, rules->max_scale_up, power_up_cost, queue, origins);
    offer_origins(before, now, -1, rules->max_scale_down, 0, queue, origins);
}

/* Returns how many counts a step allows, and lists them if `servers` is not NULL. */
static size_t list_counts(const rs_model *band, size_t step, double *servers)
{
    const rs_rules *rules = &band->rules;
    int32_t lower = band->lower[step], upper = rs_model_upper(band, step);
    size_t size = 0;

    for (size_t i = 0; rules->allowed_servers && i < rules->allowed_count; i++) {
        int32_t count = rules->allowed_servers[i];

        if (servers)
            servers[size] = count;
        size += count >= lower && count <= upper &&
                (rules->server_multiple == 1 || count % rules->server_multiple == 0);
    }
    if (rules->allowed_servers)
        return size;
    size = (size_t)((upper - lower) / rules->server_multiple) + 1;
    for (int32_t i = 0; servers && i < (int32_t)size; i++)
        servers[i] = lower + i * rules->server_multiple;
    return size;
}

struct path {
    size_t room; /* in each of these but the origins */
    double *servers[2], *costs[2], *step_costs;
    uint16_t *queue, *origins;
};

static size_t cheapest_of(const rs_layer *layer)
{
    size_t best = 0;

    for (size_t i = 1; i < layer->size; i++)
        best = layer->cost[i] < layer->cost[best] ? i : best;
    return best;
}

static bool find_path(rs_run *run, const rs_model *band, const struct path *path, int32_t *servers)
{
    const rs_rules unlimited = RS_RULES_INIT; /* the first step's bounds already hold any limit */
    rs_layer before = {
        .size = 1, .servers = &(double){band->initial_servers}, .cost = &(double){0}};
    uint16_t *origins = path->origins;
    size_t index = 0, unpolled = 0;

    for (size_t step = 0; step < band->steps; step++) {
        double *counts = path->servers[step % 2],
               least = before.cost[index]; /* subtracted, to keep precision */
        rs_layer now = {.size = list_counts(band, step, counts),
                        .servers = counts,
                        .cost = path->costs[step % 2]};

        rs_layer_connect(&before, &now, step > 0 ? &band->rules : &unlimited, band->power_up_cost,
                         path->queue, origins);
        run->kernels->step_costs(&band->curve,
                                 &(rs_levels){.count = now.size,
                                              .work = rs_model_work(band, step),
                                              .price = rs_value_at(band->price, step),
                                              .level = counts},
                                 path->step_costs);
        double idle = rs_value_at(band->price, step) * band->curve.idle;
        for (size_t i = 0; i < now.size; i++)
            now.cost[i] = now.cost[i] - least + path->step_costs[i] -
                          idle * min_f64(counts[i], band->prepaid_servers);
        index = cheapest_of(&now);
        origins += now.size;
        before = now;
        unpolled = unpolled < STATES_BETWEEN_POLLS ? unpolled + now.size : 0;
        if (unpolled == 0 && !rs_run_poll(run))
            return false;
    }
    for (size_t step = band->steps; step-- > 0; index = origins[index]) {
        origins -= list_counts(band, step, path->step_costs);
        servers[step] = (int32_t)path->step_costs[index];
    }
    return true;
}

bool rs_path_solve(rs_run *run, const rs_model *band, int32_t *servers)
{
    struct path path = {.room = band->rules.allowed_servers ? band->rules.allowed_count + 1 : 0};
    size_t states = 0;

    if ((double)path.room * (double)band->steps > 2 * STATE_BUDGET)
        return rs_band_too_large(run, band);
    for (size_t step = 0; step < band->steps; step++) {
        size_t size = list_counts(band, step, NULL);

        path.room = max_size(path.room, size);
        states += size;
    }
    if (path.room > RS_MAX_LAYER_SIZE || (double)states > STATE_BUDGET)
        return rs_band_too_large(run, band);

    double *numbers = rs_run_alloc(run, path.room, 5 * sizeof *numbers);
    path.queue = numbers ? rs_run_alloc(run, path.room + states, sizeof *path.queue) : NULL;
    if (path.queue) {
        for (size_t i = 0; i < 2; i++) {
            path.servers[i] = numbers + i * path.room;
            path.costs[i] = numbers + (2 + i) * path.room;
        }
        path.step_costs = numbers + 4 * path.room;
        path.origins = path.queue + path.room;
        find_path(run, band, &path, servers);
    }
    rs_run_free(run, path.queue);
    rs_run_free(run, numbers);
    return run->status == RS_OK;
}
