/* A mix problem, laid out for its methods. Arrays by step and type have a row for each step. */
#ifndef MIX_TABLE_H
#define MIX_TABLE_H

#include <float.h>

#include "mix/problem.h"

/* The share of the demand by which another sum of capacities can differ from mix_shortfall's. */
#define MIX_SUM_ERROR (4 * MIX_MAX_TYPES * DBL_EPSILON)

struct mix_table {
    size_t steps, types;
    double capacity[MIX_MAX_TYPES], power_up_cost[MIX_MAX_TYPES];
    int32_t initial[MIX_MAX_TYPES];
    double *demand;         /* the capacity that each step needs */
    double *cost;           /* of running one server */
    int32_t *lower, *upper; /* `upper` is no higher than could ever be of use */
};

/* Validates the problem. Free the table even after a failure. */
bool mix_table_build(rs_run *run, const struct mix_problem *problem, struct mix_table *table);
void mix_table_free(rs_run *run, struct mix_table *table);

/*
 * The capacity that a step lacks with these counts, which is negative if it has some to spare. This
 * sum alone decides whether a step is served, because another order of adding rounds differently.
 */
static inline double mix_shortfall(const struct mix_table *table, size_t step,
                                   const int32_t *servers)
{
    double lacking = table->demand[step];

    for (size_t type = 0; type < table->types; type++)
        lacking -= table->capacity[type] * servers[type];
    return lacking;
}

/* The fewest of one type that serve a step, beside the others in `servers`. It ignores `upper`. */
int32_t mix_fewest_serving(const struct mix_table *table, size_t step, const int32_t *servers,
                           size_t type);

/* Lowers `upper` to what a schedule that costs no more than `cost` could run. */
void mix_table_tighten(struct mix_table *table, double cost);

/* The cost of a schedule, in all and for each type. `type_costs` may be NULL. */
rs_cost mix_table_price(const struct mix_table *table, const int32_t *servers, rs_cost *type_costs);

/* The one-type problem with these prices and lower bounds, which have a value for each step. */
bool mix_table_solve_type(rs_run *run, const struct mix_table *table, size_t type,
                          const double *price, const double *lower, int32_t *servers, double *cost);

#endif
