#include "mix/windows.h"

#define BREAK_EVENS_A_MARGIN 32.0
enum { SHORTEST_MARGIN = 64 };

/* A window keeps this many times its margin. A trace of only a few windows is solved whole. */
enum { MARGINS_A_WINDOW = 8, FEWEST_WINDOWS = 3, SHORT_TRACE = 4096 };

/* Returns the whole length if a server, once started, may be worth keeping for about that long. */
static size_t margin_of(const struct mix_table *table)
{
    double longest = 0;

    for (size_t type = 0; type < table->types; type++) {
        double start = table->power_up_cost[type], mean_cost = 0;

        for (size_t step = 0; step < table->steps; step++)
            mean_cost += table->cost[step * table->types + type] / (double)table->steps;
        if (start > longest * mean_cost)
            longest = start / mean_cost;
    }
    return (size_t)min_f64(max_f64(BREAK_EVENS_A_MARGIN * longest, SHORTEST_MARGIN),
                           (double)table->steps);
}

size_t windows_usual_length(const struct mix_table *table)
{
    size_t margin = margin_of(table);

    return margin * MARGINS_A_WINDOW * FEWEST_WINDOWS < table->steps && table->steps > SHORT_TRACE
               ? margin * (MARGINS_A_WINDOW + 1)
               : table->steps;
}

/* `costs` is room for the window's own. The results are known up to `first`, and for it. */
static struct mix_table window_at(const struct mix_table *table, size_t first, size_t steps,
                                  const struct relaxation *known, double *costs)
{
    struct mix_table window = *table;
    size_t cell = first * table->types;

    window.steps = steps;
    window.demand += first;
    window.lower += cell;
    window.upper += cell;
    window.cost = memcpy(costs, table->cost + cell, steps * table->types * sizeof *costs);
    for (size_t type = 0; first > 0 && type < table->types; type++) {
        window.initial[type] = window.upper[type] + 1; /* so that no start is paid for as well */
        window.cost[type] += known->start_worth[cell + type];
    }
    return window;
}

bool windows_solve(rs_run *run, const struct mix_table *table, size_t longest,
                   const struct relaxation *result)
{
    size_t margin = longest / (MARGINS_A_WINDOW + 1), types = table->types;

    if (longest == table->steps)
        return relaxation_solve(run, table, result);

    double *costs = rs_run_alloc(run, longest, types * sizeof *costs);
    for (size_t first = 0; run->status == RS_OK && first + margin < table->steps;
         first += longest - margin) {
        struct mix_table window =
            window_at(table, first, min_size(longest, table->steps - first), result, costs);
        struct relaxation rest = {.servers = result->servers + first * types,
                                  .start_worth = result->start_worth + first * types,
                                  .worth = result->worth + first};
        double paid[MIX_MAX_TYPES];

        if (first > 0)
            memcpy(paid, rest.start_worth, types * sizeof *paid);
        relaxation_solve(run, &window, &rest);
        if (first > 0)
            memcpy(rest.start_worth, paid, types * sizeof *paid);
    }
    rs_run_free(run, costs);
    return run->status == RS_OK;
}
