/* What to solve: a load trace, a fleet and its costs. */
#ifndef RIGHTSIZE_PROBLEM_H
#define RIGHTSIZE_PROBLEM_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RS_MAX_SERVERS 1000000000

/* One number for every step, or, where `values` is set, a number for each. */
typedef struct rs_per_step {
    double value;
    const double *values;
} rs_per_step;

/* An operator's rules. Start from RS_RULES_INIT, which has none. */
typedef struct rs_rules {
    /* From one step to the next, and from initial_servers if that is above 0. */
    int32_t max_scale_up, max_scale_down;
    size_t scale_down_delay_steps; /* earlier steps whose need is met, up to max_servers */
    int32_t spare_servers;         /* beyond those that the load fills at utilisation 1 */
    int32_t server_multiple;
    const int32_t *allowed_servers; /* if set, the only counts that may run, in rising order */
    size_t allowed_count;
} rs_rules;

#define RS_RULES_INIT                                                                          \
    {                                                                                          \
        .max_scale_up = RS_MAX_SERVERS, .max_scale_down = RS_MAX_SERVERS, .server_multiple = 1 \
    }

/*
 * With x servers, u = load / (x * server_capacity), and a step costs
 *
 *     x * cost_scale * (price * curve(u) + delay_cost * u / (1 - u))
 *
 * where curve(u) = idle_cost + (peak_cost - idle_cost) * u^cost_exponent, or `cost_curve`.
 * Start from RS_PROBLEM_INIT. Arrays stay the caller's, and are only read.
 */
typedef struct rs_problem {
    unsigned version; /* lets later releases add fields */

    const double *load;
    size_t steps;

    rs_per_step max_servers; /* required; whole numbers up to RS_MAX_SERVERS */
    rs_per_step min_servers;
    int32_t initial_servers; /* running before the first step; may exceed max_servers */
    double server_capacity;  /* load that one server carries at utilisation 1 */
    double max_utilization;  /* in (0, 1] */
    bool saturate;           /* cut load that max_servers cannot carry, in place of failing */

    double power_up_cost; /* required */
    double idle_cost;
    double peak_cost; /* NaN: the same as idle_cost */
    double cost_exponent;
    const double *cost_curve; /* if set, replaces those three: costs at u = 0, ..., 1 */
    size_t cost_curve_points;
    rs_per_step price; /* may be negative */
    double delay_cost;
    double cost_scale; /* the length of a step, in the time unit of the costs */

    rs_rules rules; /* from version 2 */
} rs_problem;

#define RS_PROBLEM_INIT                                                                       \
    {                                                                                         \
        .version = 2, .max_servers = {NAN, NULL}, .server_capacity = 1, .max_utilization = 1, \
        .power_up_cost = NAN, .idle_cost = 1, .peak_cost = NAN, .cost_exponent = 1,           \
        .price = {1, NULL}, .cost_scale = 1, .rules = RS_RULES_INIT                           \
    }

#endif
