#include "mix/bound.h"

#include "mix/windows.h"

/* What the joins between windows may lose, and the steps times types that about 60 MiB hold. */
#define POOR_JOINS_GAP 2e-4
enum { LONG_WINDOW_CELLS = 1 << 17 };

/*
 * If capacity can be bought and sold at any prices that are not negative, the types no longer
 * depend on each other, and the best total is a lower bound. So the bound does not trust the
 * relaxation.
 */
static bool prove(rs_run *run, const struct mix_table *table, const double *worth, double *bound)
{
    double *price = rs_run_alloc(run, 2 * table->steps, sizeof *price), worth_of_demand = 0;
    int32_t *servers = rs_run_alloc(run, table->steps, sizeof *servers);

    for (size_t step = 0; step < table->steps; step++)
        worth_of_demand += worth[step] * table->demand[step];
    *bound = worth_of_demand * (1 - 1e-10); /* for errors of rounding */
    for (size_t type = 0; price && servers && type < table->types; type++) {
        double *lower = price + table->steps, cost;

        for (size_t step = 0, cell = type; step < table->steps; step++, cell += table->types) {
            price[step] = table->cost[cell] - worth[step] * table->capacity[type];
            lower[step] = table->lower[cell];
        }
        if (!mix_table_solve_type(run, table, type, price, lower, servers, &cost))
            break;
        *bound += cost;
    }
    *bound = max_f64(*bound, 0);
    rs_run_free(run, servers);
    rs_run_free(run, price);
    return run->status == RS_OK;
}

static double price_relaxation(const struct mix_table *table, const double *servers)
{
    double cost = 0;

    for (size_t step = 0, cell = 0; step < table->steps; step++) {
        for (size_t type = 0; type < table->types; type++, cell++) {
            double before = step > 0 ? servers[cell - table->types] : table->initial[type];

            cost += table->cost[cell] * servers[cell] +
                    table->power_up_cost[type] * max_f64(servers[cell] - before, 0);
        }
    }
    return cost;
}

/* Where prices nearly tie, a change of type pays off only slowly, so windows must see further. */
bool mix_bound(rs_run *run, const struct mix_table *table, const struct relaxation *relaxed,
               double *lower_bound)
{
    size_t usual = windows_usual_length(table),
           longer = min_size(LONG_WINDOW_CELLS / table->types, table->steps);

    if (!windows_solve(run, table, usual, relaxed) ||
        !prove(run, table, relaxed->worth, lower_bound))
        return false;
    if (longer <= usual ||
        price_relaxation(table, relaxed->servers) <= *lower_bound * (1 + POOR_JOINS_GAP))
        return true;
    return windows_solve(run, table, longer, relaxed) &&
           prove(run, table, relaxed->worth, lower_bound);
}
