/*
 * A rise costs at least any worth from 0 to one power-up, times the change in the count. Charging
 * that in place of the starts leaves each step a knapsack of its own, in whole servers. Their sum
 * is a lower bound, and their counts are a new place to search from. The search then moves three
 * types at a time, in boxes so wide that several small servers can replace a large one.
 */
#include "mix/refine.h"

#include "mix/box.h"
#include "mix/knapsack.h"

/* Branches for one bound, and states for one pass of the boxes: a tenth of a second each. */
#define KNAPSACK_BUDGET 1e7
#define BOX_BUDGET 2e7

/* A gap that is only rounding. */
#define CLOSED_GAP 1e-8

/* On a long trace, the share of the gap that a pass must close to earn another. */
#define WORTHWHILE_PASS 0.01

/* Over more steps than this, the errors of rounding average out, and one search is enough. */
enum { SHORT_TRACE = 200 };

enum { STEPS_BETWEEN_POLLS = 256, MAX_PASSES = 4, SMALLEST_BOX = 3 * 3 * 3, LARGEST_BOX = 4000 };

struct refiner {
    rs_run *run;
    const struct mix_table *table;
    const struct refinement *best;
};

static bool is_closed(const struct refiner *refiner)
{
    return *refiner->best->cost <= *refiner->best->lower_bound * (1 + CLOSED_GAP);
}

/* Makes up what a knapsack lacks, if it gave up early or rounded the other way. */
static void top_up(const struct mix_table *table, size_t step, int32_t *servers)
{
    for (size_t type = 0; type < table->types && mix_shortfall(table, step, servers) > 0; type++)
        servers[type] = clamp_i32(mix_fewest_serving(table, step, servers, type), servers[type],
                                  table->upper[step * table->types + type]);
}

static bool solve_steps_apart(const struct refiner *refiner, const double *start_worth,
                              int32_t *servers)
{
    const struct mix_table *table = refiner->table;
    size_t types = table->types, tries = (size_t)(KNAPSACK_BUDGET / (double)table->steps) + types;
    double bound = 0, turnover = 0, prices[MIX_MAX_TYPES];

    for (size_t type = 0; type < types; type++)
        bound -= start_worth[type] * table->initial[type];
    for (size_t step = 0, first = 0; step < table->steps; step++, first += types) {
        if (step % STEPS_BETWEEN_POLLS == 0 && !rs_run_poll(refiner->run))
            return false;
        for (size_t type = 0, cell = first; type < types; type++, cell++)
            prices[type] = table->cost[cell] + start_worth[cell] -
                           (step + 1 < table->steps ? start_worth[cell + types] : 0);

        double cost = knapsack_solve(table, step, prices, tries, servers + first);
        bound += cost;
        turnover += fabs(cost);
        top_up(table, step, servers + first);
    }
    *refiner->best->lower_bound =
        max_f64(*refiner->best->lower_bound, bound - 1e-10 * turnover /* for errors of rounding */);
    return true;
}

/* Gives each of three types room to stand in for the largest of them, as far as `states` allows. */
static void size_box(const struct mix_table *table, const size_t chosen[3], double states,
                     int32_t *widths)
{
    double largest = 0;

    for (size_t type = 0; type < table->types; type++)
        widths[type] = 1;
    for (size_t i = 0; i < 3; i++)
        largest = max_f64(largest, table->capacity[chosen[i]]);
    for (;;) {
        size_t tightest = chosen[0];
        double size = 1;

        for (size_t type = 0; type < table->types; type++)
            size *= widths[type];
        for (size_t i = 1; i < 3; i++)
            if ((widths[chosen[i]] - 1) * table->capacity[chosen[i]] <
                (widths[tightest] - 1) * table->capacity[tightest])
                tightest = chosen[i];
        if (size / widths[tightest] * (widths[tightest] + 2) > states ||
            (widths[tightest] - 1) * table->capacity[tightest] > 4 * largest)
            return;
        widths[tightest] += 2;
    }
}

static bool pass_over_triples(const struct refiner *refiner, double states, int32_t *servers)
{
    size_t types = refiner->table->types;
    int32_t widths[MIX_MAX_TYPES];

    for (size_t a = 0; a + 1 < types; a++) {
        for (size_t b = a + 1; b < types; b++) {
            /* With only two types, the second stands in for the third. */
            for (size_t c = types > 2 ? b + 1 : b; c < types; c++) {
                size_box(refiner->table, (size_t[]){a, b, c}, states, widths);
                if (!box_improve(refiner->run, refiner->table, widths, servers))
                    return false;
            }
        }
    }
    return true;
}

/* Improves a schedule if that is affordable, and keeps it if it is then the best. */
static bool search_from(const struct refiner *refiner, int32_t *servers)
{
    const struct mix_table *table = refiner->table;
    double types = (double)table->types,
           triples = max_f64(types * (types - 1) * (types - 2) / 6, 1);
    double states = min_f64(BOX_BUDGET / triples / (double)table->steps, LARGEST_BOX);
    double cost = mix_table_price(table, servers, NULL).total, before = INFINITY;
    double enough = table->steps > SHORT_TRACE ? WORTHWHILE_PASS : 0;

    for (int pass = 0; pass < MAX_PASSES && states >= SMALLEST_BOX &&
                       before - cost > enough * (cost - *refiner->best->lower_bound) &&
                       cost > *refiner->best->lower_bound * (1 + CLOSED_GAP);
         pass++) {
        if (!pass_over_triples(refiner, states, servers))
            return false;
        before = cost;
        cost = mix_table_price(table, servers, NULL).total;
    }
    if (cost < *refiner->best->cost) {
        memmove(refiner->best->servers, servers, table->steps * table->types * sizeof *servers);
        *refiner->best->cost = cost;
    }
    return true;
}

/* Spreads each start evenly over the trace, which is exact for a load that stays the same. */
static void spread_starts(const struct mix_table *table, double *start_worth)
{
    for (size_t step = 0, cell = 0; step < table->steps; step++)
        for (size_t type = 0; type < table->types; type++, cell++)
            start_worth[cell] =
                table->power_up_cost[type] * (double)(table->steps - step) / (double)table->steps;
}

bool mix_refine(rs_run *run, const struct mix_table *table, double *start_worth, int32_t *scratch,
                const struct refinement *best)
{
    struct refiner refiner = {.run = run, .table = table, .best = best};

    if (!solve_steps_apart(&refiner, start_worth, scratch) || !search_from(&refiner, best->servers))
        return false;
    if (is_closed(&refiner) || table->steps > SHORT_TRACE)
        return true;
    if (!search_from(&refiner, scratch))
        return false;
    spread_starts(table, start_worth);
    return is_closed(&refiner) ||
           (solve_steps_apart(&refiner, start_worth, scratch) && search_from(&refiner, scratch));
}
