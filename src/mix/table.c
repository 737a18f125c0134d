#include "mix/table.h"

/* The capacities' greatest common divisor, if they are whole thousandths; otherwise 0. */
static double common_divisor(const struct mix_table *table)
{
    int64_t divisor = 0;

    for (size_t type = 0; type < table->types; type++) {
        double scaled = table->capacity[type] * 1000;

        if (scaled > 1e15 || fabs(scaled - round(scaled)) > 1e-15 * scaled)
            return 0;
        for (int64_t other = llround(scaled); other > 0;) {
            int64_t rest = divisor % other;

            divisor = other;
            other = rest;
        }
    }
    return (double)divisor / 1000;
}

int32_t mix_fewest_serving(const struct mix_table *table, size_t step, const int32_t *servers,
                           size_t type)
{
    int32_t trial[MIX_MAX_TYPES];

    memcpy(trial, servers, table->types * sizeof *trial);
    trial[type] = 0;

    /* A quotient rounds in its own way, so it is only where the search starts. */
    double quotient = mix_shortfall(table, step, trial) / table->capacity[type];
    trial[type] = (int32_t)clamp_f64(quotient, 0, RS_MAX_SERVERS + 1);
    /* After two tries the strides double, because a tiny server may not show among huge ones. */
    for (int tries = 0; trial[type] <= RS_MAX_SERVERS && mix_shortfall(table, step, trial) > 0;
         tries++)
        trial[type] += 1 << max_i32(tries - 1, 0);
    return trial[type];
}

/* Capacity comes only in multiples of the divisor, so rounding the demand up tightens the bound. */
static bool set_demand(rs_run *run, const struct mix_problem *problem, struct mix_table *table,
                       size_t *busiest)
{
    double divisor = common_divisor(table);

    *busiest = 0;
    for (size_t step = 0; step < table->steps; step++) {
        double demand =
            problem->load[step] / problem->max_utilization * (1 - RS_ROUNDING_TOLERANCE);

        if (!(demand >= 0) || isinf(demand))
            return rs_run_fail(run, RS_INVALID, "load", step,
                               "load is %.15g at step %zu: it must be a finite number, at least 0",
                               problem->load[step], step);
        table->demand[step] =
            divisor > 0 ? ceil(demand / divisor) * divisor * (1 - RS_ROUNDING_TOLERANCE) : demand;
        *busiest = table->demand[step] > table->demand[*busiest] ? step : *busiest;
    }
    return true;
}

static bool set_type(rs_run *run, const rs_problem *given, size_t type, size_t busiest,
                     struct mix_table *table)
{
    static const int32_t no_others[MIX_MAX_TYPES];
    double useful = min_i32(mix_fewest_serving(table, busiest, no_others, type), RS_MAX_SERVERS);
    double dearest = given->power_up_cost;

    for (size_t step = 0; step < table->steps; step++)
        useful = max_f64(useful, rs_value_at(given->min_servers, step));
    for (size_t step = 0, i = type; step < table->steps; step++, i += table->types) {
        table->cost[i] = rs_value_at(given->price, step) * given->idle_cost * given->cost_scale;
        table->lower[i] = (int32_t)rs_value_at(given->min_servers, step);
        table->upper[i] = (int32_t)min_f64(rs_value_at(given->max_servers, step), useful);
        dearest = max_f64(dearest, table->cost[i]);
        if (table->lower[i] > table->upper[i])
            return rs_run_fail(run, RS_INFEASIBLE, "server_types", step,
                               "at step %zu type %zu has a min_servers above its max_servers: "
                               "lower the first or raise the second",
                               step, type + 1);
    }
    return (dearest < 1e100 && given->server_capacity < 1e100 && given->server_capacity > 1e-100) ||
           rs_run_fail(run, RS_OVERFLOW, "server_types", RS_NO_STEP,
                       "the figures of type %zu overflow: use other units", type + 1);
}

bool mix_table_build(rs_run *run, const struct mix_problem *problem, struct mix_table *table)
{
    size_t steps = problem->steps, types = problem->type_count, busiest;

    *table = (struct mix_table){.steps = steps,
                                .types = types,
                                .demand = rs_run_alloc(run, steps, (1 + types) * sizeof(double)),
                                .lower = rs_run_alloc(run, steps, 2 * types * sizeof(int32_t))};
    if (!table->demand || !table->lower)
        return false;
    table->cost = table->demand + steps;
    table->upper = table->lower + steps * types;
    for (size_t type = 0; type < types; type++) {
        table->capacity[type] = problem->types[type].server_capacity;
        table->power_up_cost[type] = problem->types[type].power_up_cost;
        table->initial[type] = problem->types[type].initial_servers;
    }
    if (!set_demand(run, problem, table, &busiest))
        return false;
    for (size_t type = 0; type < types; type++)
        if (!set_type(run, &problem->types[type], type, busiest, table))
            return false;
    for (size_t step = 0; step < steps; step++) {
        double lacking = mix_shortfall(table, step, table->upper + step * types);

        if (lacking > 0)
            return rs_run_fail(run, RS_INFEASIBLE, "server_types", step,
                               "step %zu needs %.10g more capacity than all the types can give: "
                               "raise a max_servers, or add a type",
                               step, lacking);
    }
    return true;
}

void mix_table_free(rs_run *run, struct mix_table *table)
{
    rs_run_free(run, table->demand);
    rs_run_free(run, table->lower);
}

void mix_table_tighten(struct mix_table *table, double cost)
{
    double budget = cost * (1 + 1e-9); /* so that rounding never bars the schedule that cost it */

    for (size_t cell = 0; cell < table->steps * table->types; cell++) {
        size_t type = cell % table->types;
        double start = table->power_up_cost[type], each = table->cost[cell] + start;

        if (each > 0)
            table->upper[cell] = (int32_t)min_f64(table->upper[cell],
                                                  (budget + start * table->initial[type]) / each);
    }
}

rs_cost mix_table_price(const struct mix_table *table, const int32_t *servers, rs_cost *type_costs)
{
    rs_cost all = {0};

    for (size_t type = 0; type < table->types; type++) {
        int32_t before = table->initial[type];
        rs_cost cost = {0};

        for (size_t i = type; i < table->steps * table->types;
             before = servers[i], i += table->types) {
            cost.operating += table->cost[i] * servers[i];
            cost.power_ups += max_i32(servers[i] - before, 0);
        }
        cost.power_up = table->power_up_cost[type] * (double)cost.power_ups;
        cost.total = cost.operating + cost.power_up;
        all.operating += cost.operating;
        all.power_up += cost.power_up;
        all.power_ups += cost.power_ups;
        if (type_costs)
            type_costs[type] = cost;
    }
    all.total = all.operating + all.power_up;
    return all;
}

bool mix_table_solve_type(rs_run *run, const struct mix_table *table, size_t type,
                          const double *price, const double *lower, int32_t *servers, double *cost)
{
    double *no_load = rs_run_alloc(run, table->steps, 2 * sizeof *no_load);
    rs_problem problem = RS_PROBLEM_INIT;
    rs_result result = {0};

    if (!no_load)
        return false;

    double *upper = no_load + table->steps;
    for (size_t step = 0; step < table->steps; step++) {
        no_load[step] = 0;
        upper[step] = table->upper[step * table->types + type];
    }
    problem.load = no_load;
    problem.steps = table->steps;
    problem.price.values = price;
    problem.min_servers.values = lower;
    problem.max_servers.values = upper;
    problem.power_up_cost = table->power_up_cost[type];
    problem.initial_servers = table->initial[type];
    rs_solve_run(run, &problem, servers, &result);
    rs_run_free(run, no_load);
    *cost = result.cost.total;
    return run->status == RS_OK;
}
