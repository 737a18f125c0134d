/* A model is a problem that has been validated, found feasible and reduced to what methods need. */
#ifndef RS_SOLVER_MODEL_H
#define RS_SOLVER_MODEL_H

#include "solver/kernels.h"
#include "solver/limits.h"

/* The delay term is infinite at utilisation 1, so with it an overloaded fleet runs at this. */
#define RS_SATURATED_UTILIZATION 0.99

typedef struct rs_model {
    size_t steps;
    const double *load; /* the problem's, or `cut` */
    double *cut;        /* a copy of the load, made at the first step that has to be cut */
    double server_capacity;

    int32_t *need;    /* the servers that each step's load needs, whatever the limits say */
    rs_limits limits; /* what the operator allows, whatever the load needs */
    /* The least and the greatest schedules that satisfy both. The methods search between them. */
    int32_t *lower;
    int32_t *upper; /* NULL if it is `largest_fleet` in every step */

    rs_per_step price;
    rs_curve curve;
    double power_up_cost;
    int32_t initial_servers;
    int32_t prepaid_servers; /* these cost nothing to run; only rs_path_solve looks at it */
    rs_rules rules;          /* those that a method must still obey between `lower` and `upper` */

    int32_t peak_need, largest_fleet;
    double lowest_price, highest_price;

    size_t overloaded_steps, first_overloaded_step;
    double cut_load;
} rs_model;

void rs_model_free(rs_run *run, rs_model *model);

/* Works out the cost of a schedule and of both baselines. Fails if one overflows. */
bool rs_model_cost(rs_run *run, const rs_model *model, const int32_t *servers, rs_result *result);

/* Completes `cost` from its operating cost and power-ups. Fails if that overflows. */
bool rs_model_total(rs_run *run, const rs_model *model, rs_cost *cost);

/* Fails with RS_OVERFLOW. `field` is the cost to blame, or NULL. */
bool rs_cost_overflows(rs_run *run, const char *field);

/* The static baseline's counts, for `count` steps from `first`. */
void rs_model_static_fleet(const rs_model *model, size_t first, size_t count, int32_t *servers);

/* The load divided by one server's capacity. */
ALWAYS_INLINE double rs_model_work(const rs_model *model, size_t step)
{
    return model->load[step] / model->server_capacity;
}

ALWAYS_INLINE int32_t rs_model_upper(const rs_model *model, size_t step)
{
    return model->upper ? model->upper[step] : model->largest_fleet;
}

/* Whether a step's cost is linear in the count. */
ALWAYS_INLINE bool rs_model_is_linear(const rs_model *model)
{
    return model->curve.shape == RS_LINEAR && model->curve.delay == 0;
}

/* Whether every step's cost is convex in the count. A negative price flips the curve. */
ALWAYS_INLINE bool rs_model_is_convex(const rs_model *model)
{
    return (model->highest_price <= 0 || model->curve.convex) &&
           (model->lowest_price >= 0 || model->curve.concave);
}

#endif
