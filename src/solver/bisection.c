/*
 * Convex costs by level bisection, in O(T log m) time.
 *
 * The cost is a sum of two-state problems, "is server k on?", whose solutions nest because the
 * marginals rise with k. So each round halves every step's range of counts at once, by solving the
 * two-state problem for the level in its middle. Ties go to off, which gives the least optimum.
 *
 * The trace is taken in windows that fit the cache. Steps near a window's end depend on what
 * follows; each round gives up those, and the next window starts at the first step given up.
 */
#include "solver/methods.h"

enum { FIRST_WINDOW_ROWS = 384, WINDOW_ARRAYS = 8 };

struct window {
    size_t first, steps;
    int32_t base, peak; /* the least and the greatest count that some step needs */
    rs_round round;
    void *memory;
    size_t allocated_rows;
};

static bool make_room(rs_run *run, struct window *window, size_t rows)
{
    rs_round *round = &window->round;
    double **arrays[WINDOW_ARRAYS] = {&round->work,    &round->price,     &round->fewest,
                                      &round->most,    &round->marginal,  &round->level,
                                      &round->premium, &round->next_level};
    /* Beyond the spare row, a skew keeps the arrays out of each other's cache sets. */
    size_t length = (rows + 5) * RS_LANES;

    round->rows = rows;
    if (rows <= window->allocated_rows)
        return true;
    rs_run_free(run, window->memory);
    window->memory = rs_run_alloc(run, length, WINDOW_ARRAYS * sizeof(double));
    if (!window->memory)
        return false;
    window->allocated_rows = rows;

    double *aligned = window->memory;
    aligned += -(uintptr_t)aligned % RS_CACHE_LINE / sizeof(double);
    for (size_t i = 0; i < WINDOW_ARRAYS; i++)
        *arrays[i] = aligned + i * length + RS_LANES;
    return true;
}

static size_t index_of(const rs_round *round, size_t offset)
{
    return offset % round->rows * RS_LANES + offset / round->rows;
}

static void fill(const rs_round *round, double *lanes, double value)
{
    for (size_t i = 0; i < round->rows * RS_LANES; i++)
        lanes[i] = value;
}

/* Deals the steps into lanes. Those past the trace's end allow no servers. */
static void load_window(const rs_run *run, const rs_model *model, struct window *window)
{
    const rs_round *round = &window->round;
    size_t rows = round->rows, first = window->first;

    if (!model->price.values)
        fill(round, round->price, model->price.value);
    if (!model->most)
        fill(round, round->most, model->largest_fleet);
    for (size_t row = 0; row < rows; row++) {
        for (size_t offset = row, i = row * RS_LANES; offset < window->steps; offset += rows, i++) {
            round->work[i] = model->load[first + offset];
            round->fewest[i] = model->fewest[first + offset];
            if (model->price.values)
                round->price[i] = model->price.values[first + offset];
            if (model->most)
                round->most[i] = model->most[first + offset];
        }
    }
    for (size_t offset = window->steps; offset < rows * RS_LANES; offset++) {
        size_t i = index_of(round, offset);
        round->work[i] = round->price[i] = round->fewest[i] = round->most[i] = 0;
    }
    if (model->server_capacity != 1)
        run->kernels->divide(round->work, rows * RS_LANES, model->server_capacity, round->work);
    run->kernels->extremes(model->fewest + first, window->steps, &window->base, &window->peak);
}

static bool level_pays_somewhere(const rs_round *round, double level)
{
    for (size_t i = 0; i < round->rows * RS_LANES; i++)
        if (round->marginal[i] < 0 && level <= round->most[i])
            return true;
    return false;
}

/* A power of two that covers the optimum: no server starts unless it is needed or pays its way. */
static int64_t find_span(const rs_run *run, const rs_model *model, rs_envelope side,
                         const struct window *window)
{
    const rs_round *round = &window->round;
    double running = rs_min(round->initial_servers, rs_model_most(model, window->first));
    int64_t span = 2;

    while ((double)(window->base + span) <= rs_max(running, window->peak))
        span *= 2;
    for (; window->base + span <= model->largest_fleet; span *= 2) {
        double level = (double)(window->base + span);
        fill(round, round->level, level);
        run->kernels->marginals(&model->curve, side, round);
        if (!level_pays_somewhere(round, level))
            break;
    }
    return span;
}

/* Of the first `known` steps, how many this round decided without regard to the rest. */
static size_t still_known(const rs_round *round, size_t known)
{
    double level = known > 0 ? round->level[index_of(round, known - 1)] : 0;

    for (; known > 0; known--) {
        size_t i = index_of(round, known - 1);
        if (round->level[i] != level || round->premium[i] < 0 ||
            round->premium[i] >= round->power_up_cost)
            break;
    }
    return known;
}

/* Writes counts for the whole window, and leaves in `known` how many of them are final. */
static bool solve_window(rs_run *run, const rs_model *model, rs_envelope side,
                         struct window *window, int32_t *servers, size_t *known)
{
    rs_round *round = &window->round;
    bool last = window->first + window->steps == model->steps;
    int64_t span = find_span(run, model, side, window);

    *known = window->steps;
    fill(round, round->level, window->base + (double)span / 2);
    for (; span > 1; span /= 2) {
        round->stride = (double)span / 4;
        if (!rs_run_continues(run))
            return false;
        run->kernels->decide(&model->curve, side, round);
        if (!last)
            *known = still_known(round, *known);

        double *decided = round->next_level;
        round->next_level = round->level;
        round->level = decided;
    }

    /* The last round left each level half a server above the count. */
    for (size_t lane = 0, offset = 0; lane < RS_LANES; lane++)
        for (size_t row = 0; row < round->rows && offset < window->steps; row++, offset++)
            servers[window->first + offset] = (int32_t)round->level[row * RS_LANES + lane];
    return true;
}

bool rs_bisection_solve(rs_run *run, const rs_model *model, rs_envelope side, int32_t *servers)
{
    struct window window = {.round = {.power_up_cost = model->power_up_cost}};
    size_t rows = FIRST_WINDOW_ROWS, known = 0;

    for (; window.first < model->steps; window.first += known) {
        window.steps = rs_shorter(rows * RS_LANES, model->steps - window.first);
        window.round.initial_servers =
            window.first > 0 ? servers[window.first - 1] : model->initial_servers;
        if (!make_room(run, &window, (window.steps + RS_LANES - 1) / RS_LANES))
            break;
        load_window(run, model, &window);
        if (!solve_window(run, model, side, &window, servers, &known))
            break;
        if (known < window.steps / 2)
            rows *= 2; /* servers idle for longer than the window can see */
    }
    rs_run_free(run, window.memory);
    return window.first == model->steps;
}
