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

enum { FIRST_WINDOW_ROWS = 384, WINDOW_ARRAYS = 8, CACHE_LINE = 64 };

struct window {
    size_t first, steps;
    int32_t base, peak; /* the least and the greatest count that some step needs */
    double *work, *price;
    rs_round round;
    void *memory;
    size_t allocated_rows;
};

static bool make_room(rs_run *run, struct window *window, size_t rows)
{
    rs_round *round = &window->round;
    double **arrays[WINDOW_ARRAYS] = {&window->work,   &window->price,    &round->fewest,
                                      &round->most,    &round->marginal,  &round->level,
                                      &round->premium, &round->next_level};
    /* Beyond the two spare rows, a skew keeps the arrays out of each other's cache sets. */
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
    aligned += -(uintptr_t)aligned % CACHE_LINE / sizeof(double);
    for (size_t i = 0; i < WINDOW_ARRAYS; i++)
        *arrays[i] = aligned + i * length + RS_LANES;
    return true;
}

/* Deals the steps into lanes. Those past the trace's end allow no servers. */
static void load_window(const rs_run *run, const rs_model *model, struct window *window)
{
    const rs_round *round = &window->round;

    for (size_t row = 0, i = 0; row < round->rows; row++) {
        for (size_t lane = 0; lane < RS_LANES; lane++, i++) {
            size_t offset = lane * round->rows + row, step = window->first + offset;
            bool real = offset < window->steps;

            window->work[i] = real ? model->work[step] : 0;
            window->price[i] = real ? rs_at(model->price, step) : 0;
            round->fewest[i] = real ? model->fewest[step] : 0;
            round->most[i] = real ? model->most[step] : 0;
        }
    }
    run->kernels->extremes(model->fewest + window->first, window->steps, &window->base,
                           &window->peak);
}

static void find_marginals(const rs_run *run, const rs_model *model, rs_envelope side,
                           const struct window *window)
{
    const rs_round *round = &window->round;
    rs_batch batch = {round->rows * RS_LANES, window->work, window->price, round->level};

    if (side == RS_NO_ENVELOPE)
        run->kernels->marginals(&model->curve, &batch, round->marginal);
    else
        run->kernels->envelope(&model->curve, &batch, side, round->fewest, round->most,
                               round->premium, round->marginal);
}

static void set_levels(const rs_round *round, double level)
{
    for (size_t i = 0; i < round->rows * RS_LANES; i++)
        round->level[i] = level;
}

static bool level_pays_somewhere(const rs_round *round, double level)
{
    for (size_t i = 0; i < round->rows * RS_LANES; i++)
        if (round->marginal[i] < 0 && level <= round->most[i])
            return true;
    return false;
}

/* A power of two that covers the optimum: no server starts unless it is needed or pays its way. */
static double find_span(const rs_run *run, const rs_model *model, rs_envelope side,
                        const struct window *window)
{
    const rs_round *round = &window->round;
    double running = rs_min(round->initial_servers, model->most[window->first]);
    int64_t span = 2;

    while ((double)(window->base + span) <= rs_max(running, window->peak))
        span *= 2;
    for (;; span *= 2) {
        double level = (double)(window->base + span);
        set_levels(round, level);
        find_marginals(run, model, side, window);
        if (!level_pays_somewhere(round, level))
            return (double)span;
    }
}

static size_t index_of(const rs_round *round, size_t offset)
{
    return offset % round->rows * RS_LANES + offset / round->rows;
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
    double span = find_span(run, model, side, window);

    *known = window->steps;
    set_levels(round, window->base + span / 2);
    for (round->stride = span / 4; round->stride >= 0.5; round->stride /= 2) {
        if (!rs_run_continues(run))
            return false;
        find_marginals(run, model, side, window);
        run->kernels->decide(round);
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
