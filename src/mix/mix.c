/*
 * A small fleet is solved exactly. For a large one, the relaxation gives a bound and a first
 * schedule, which shortest paths through small boxes then improve.
 */
#include "mix/mix.h"

#include "mix/bound.h"
#include "mix/box.h"
#include "mix/refine.h"

/* Steps times states: a search that is quick, and one that is worth a few seconds. */
#define QUICK_SEARCH BOX_KEPT_STATES
#define LONG_SEARCH 2.5e8
#define MOST_STATES 5e5

/* Gaps: one too small to work on, one worth a roomier box, and one worth a long search. */
#define NEGLIGIBLE_GAP 4e-4
#define NOTABLE_GAP 1e-3
#define WIDE_GAP 5e-3

enum { BOX_TYPES = 4, MAX_ROUNDS = 12 };

struct solver {
    rs_run *run;
    struct mix_table table;
    int32_t *servers, *other, *of_one_type;
    struct relaxation relaxed;
    double *price, *lower;
    double cost, lower_bound;
};

static void keep_if_cheaper(struct solver *solver, rs_cost cost)
{
    if (cost.total >= solver->cost)
        return;
    memcpy(solver->servers, solver->other,
           solver->table.steps * solver->table.types * sizeof *solver->servers);
    solver->cost = cost.total;
}

/* Returns whether one type can carry what the others' minimums do not. */
static bool list_needs_of_type(struct solver *solver, size_t type)
{
    const struct mix_table *table = &solver->table;

    for (size_t step = 0, cell = type; step < table->steps; step++, cell += table->types) {
        int32_t fewest = mix_fewest_serving(table, step, table->lower + cell - type, type);

        solver->price[step] = table->cost[cell];
        solver->lower[step] = max_i32(fewest, table->lower[cell]);
        if (solver->lower[step] > table->upper[cell])
            return false;
    }
    return true;
}

static bool try_single_types(struct solver *solver, struct mix *mix)
{
    const struct mix_table *table = &solver->table;
    double own_cost;

    mix->best_single_type = table->types;
    for (size_t type = 0; type < table->types; type++) {
        if (!list_needs_of_type(solver, type))
            continue;
        if (!mix_table_solve_type(solver->run, table, type, solver->price, solver->lower,
                                  solver->of_one_type, &own_cost))
            return false;
        memcpy(solver->other, table->lower, table->steps * table->types * sizeof *solver->other);
        for (size_t step = 0; step < table->steps; step++)
            solver->other[step * table->types + type] = solver->of_one_type[step];

        rs_cost cost = mix_table_price(table, solver->other, NULL);
        if (mix->best_single_type == table->types || cost.total < mix->best_single_cost.total) {
            mix->best_single_type = type;
            mix->best_single_cost = cost;
        }
        keep_if_cheaper(solver, cost);
    }
    return true;
}

/* Rounds up, but not what is only the interior-point method's distance from a bound. */
static void round_relaxation(struct solver *solver, double *use)
{
    const struct mix_table *table = &solver->table;

    for (size_t step = 0, first = 0; step < table->steps; step++, first += table->types) {
        int32_t *servers = solver->other + first;
        const double *relaxed = solver->relaxed.servers + first;

        for (size_t type = 0; type < table->types; type++) {
            servers[type] = max_i32((int32_t)(relaxed[type] + 0.9), table->lower[first + type]);
            use[type] += (relaxed[type] - table->lower[first + type]) * table->capacity[type];
        }
        while (mix_shortfall(table, step, servers) > 0) {
            size_t best = table->types;

            for (size_t type = 0; type < table->types; type++)
                if (servers[type] < table->upper[first + type] &&
                    (best == table->types ||
                     relaxed[type] - servers[type] > relaxed[best] - servers[best]))
                    best = type;
            servers[best] = clamp_i32(mix_fewest_serving(table, step, servers, best),
                                      servers[best] + 1, table->upper[first + best]);
        }
    }
}

/*
 * With few types a box has them all. With more it has the most used, and others in turn. Smaller
 * servers get more room, because several of them must move to replace a large one. A roomy box is
 * slower.
 */
static void choose_box(const struct mix_table *table, const size_t *by_use, size_t turn, bool roomy,
                       int32_t *widths)
{
    static const int32_t widths_by_size[BOX_TYPES + 1][BOX_TYPES] = {
        {1}, {1}, {17, 5}, {9, 5, 3}, {5, 4, 3, 3}};
    size_t count = min_size(table->types, BOX_TYPES), chosen[BOX_TYPES];

    for (size_t i = 0; i < count; i++)
        chosen[i] = by_use[i < 2 ? i : 2 + (2 * turn + i - 2) % (table->types - 2)];
    for (size_t type = 0; type < table->types; type++)
        widths[type] = 1;
    for (size_t i = 0; i < count; i++) {
        size_t smaller = 0;

        for (size_t j = 0; j < count; j++)
            smaller += table->capacity[chosen[j]] < table->capacity[chosen[i]] ||
                       (table->capacity[chosen[j]] == table->capacity[chosen[i]] && j < i);
        widths[chosen[i]] = widths_by_size[count][smaller] +
                            (roomy && smaller < 3 ? 2 * (3 - (int32_t)smaller) : 0);
    }
}

static bool has_gap(const struct solver *solver, double cost, double gap)
{
    return cost > solver->lower_bound * (1 + gap);
}

static bool improve_rounding(struct solver *solver)
{
    const struct mix_table *table = &solver->table;
    size_t by_use[MIX_MAX_TYPES], turns = table->types <= BOX_TYPES ? 1 : (table->types - 1) / 2;
    double use[MIX_MAX_TYPES] = {0}, before = INFINITY;
    int32_t widths[MIX_MAX_TYPES];

    round_relaxation(solver, use);
    for (size_t type = 0; type < table->types; type++) {
        size_t place = type;

        for (; place > 0 && use[by_use[place - 1]] < use[type]; place--)
            by_use[place] = by_use[place - 1];
        by_use[place] = type;
    }

    rs_cost cost = mix_table_price(table, solver->other, NULL);
    /* It stops when a round closes under a fifth of the gap, unless the gap is still wide. */
    for (size_t turn = 0;
         turn < MAX_ROUNDS * turns && (turn == 0 || has_gap(solver, cost.total, NEGLIGIBLE_GAP));
         turn++) {
        if (turn % turns == 0) {
            double enough = has_gap(solver, cost.total, WIDE_GAP) ? 0.01 : 0.2;

            if (before - cost.total <= enough * (cost.total - solver->lower_bound))
                break;
            before = cost.total;
        }
        choose_box(table, by_use, turn, turn == turns && has_gap(solver, cost.total, NOTABLE_GAP),
                   widths);
        if (!box_improve(solver->run, table, widths, solver->other))
            return false;
        cost = mix_table_price(table, solver->other, NULL);
    }
    keep_if_cheaper(solver, cost);
    return true;
}

/* Sets the widths of the box that holds every count, and returns its states. */
static double measure_whole_box(const struct mix_table *table, int32_t *widths)
{
    double states = 1;

    for (size_t type = 0; type < table->types; type++) {
        widths[type] = 1;
        for (size_t cell = type; cell < table->steps * table->types; cell += table->types)
            widths[type] = max_i32(widths[type], table->upper[cell] - table->lower[cell] + 1);
        states *= widths[type];
    }
    return states;
}

/* The table has checked that the most of every type will do, so there is always an answer. */
static bool find_first_answer(struct solver *solver, struct mix *mix)
{
    struct mix_table *table = &solver->table;

    if (!try_single_types(solver, mix))
        return false;
    memcpy(solver->other, table->upper, table->steps * table->types * sizeof *solver->other);
    keep_if_cheaper(solver, mix_table_price(table, solver->other, NULL));
    mix_table_tighten(table, solver->cost);
    return true;
}

static bool search(struct solver *solver, struct mix *mix)
{
    const struct mix_table *table = &solver->table;
    int32_t widths[MIX_MAX_TYPES];

    if (!find_first_answer(solver, mix))
        return false;

    double states = measure_whole_box(table, widths), work = states * (double)table->steps;
    if (mix->never_exhaustive || states > MOST_STATES)
        work = INFINITY;
    if (table->types > 1 && work > QUICK_SEARCH) {
        struct refinement best = {
            .servers = solver->servers, .cost = &solver->cost, .lower_bound = &solver->lower_bound};

        if (!mix_bound(solver->run, table, &solver->relaxed, &solver->lower_bound) ||
            !improve_rounding(solver))
            return false;
        if (has_gap(solver, solver->cost, WIDE_GAP) && work > LONG_SEARCH)
            return mix_refine(solver->run, table, solver->relaxed.start_worth, solver->other,
                              &best);
        if (!has_gap(solver, solver->cost, WIDE_GAP))
            return true;
    }
    if (table->types > 1 && !box_improve(solver->run, table, widths, solver->servers))
        return false;
    solver->lower_bound = INFINITY; /* the answer's own cost is the bound */
    return true;
}

size_t mix_least_bytes(size_t steps, size_t types)
{
    /* The table, two schedules, and the relaxation's results. */
    return steps * ((3 * types + 4) * sizeof(double) + (4 * types + 1) * sizeof(int32_t));
}

bool mix_solve(rs_run *run, const struct mix_problem *problem, struct mix *mix)
{
    size_t steps = problem->steps, types = problem->type_count, cells = steps * types;
    struct solver solver = {.run = run, .cost = INFINITY};

    if (mix_table_build(run, problem, &solver.table) &&
        (solver.servers = rs_run_alloc(run, 2 * cells + steps, sizeof(int32_t))) &&
        (solver.relaxed.servers = rs_run_alloc(run, 2 * cells + 3 * steps, sizeof(double)))) {
        solver.other = solver.servers + cells;
        solver.of_one_type = solver.other + cells;
        solver.relaxed.start_worth = solver.relaxed.servers + cells;
        solver.relaxed.worth = solver.relaxed.start_worth + cells;
        solver.price = solver.relaxed.worth + steps;
        solver.lower = solver.price + steps;
        if (search(&solver, mix)) {
            mix->cost = mix_table_price(&solver.table, solver.servers, mix->type_costs);
            mix->lower_bound = min_f64(solver.lower_bound, mix->cost.total);
            for (size_t cell = 0; cell < cells; cell++)
                mix->servers[cell % types * steps + cell / types] = solver.servers[cell];
        }
    }
    rs_run_free(run, solver.relaxed.servers);
    rs_run_free(run, solver.servers);
    mix_table_free(run, &solver.table);
    return run->status == RS_OK;
}
