#include "solver/build.h"

#include "solver/bounds.h"
#include "solver/validate.h"

static void find_range(rs_per_step numbers, size_t steps, double *min, double *max)
{
    double low = steps > 0 ? rs_value_at(numbers, 0) : 0, high = low;

    for (size_t step = 1; numbers.values && step < steps; step++) {
        low = min_f64(low, numbers.values[step]);
        high = max_f64(high, numbers.values[step]);
    }
    *min = low;
    *max = high;
}

/* Checks an upper bound on every sum that a method can form, so that none of them can overflow. */
static bool check_magnitudes(rs_run *run, const rs_problem *problem, const rs_model *model)
{
    const double worst_delay_marginal = 1e32;
    double server_steps = 4 * max_f64(model->largest_fleet, 1) * max_f64((double)model->steps, 1);
    double curve = model->curve.highest * (model->curve.segments + 1) * server_steps;
    const char *curve_field = model->curve.rise > 0 ? "peak_cost" : "idle_cost";

    if (!isfinite(model->power_up_cost * server_steps))
        return rs_cost_overflows(run, "power_up_cost");
    if (!isfinite(curve))
        return rs_cost_overflows(run, problem->cost_curve ? "cost_curve" : curve_field);
    if (!isfinite(curve * max_f64(model->highest_price, -model->lowest_price)))
        return rs_cost_overflows(run, "price");
    if (!isfinite(model->curve.delay * worst_delay_marginal * server_steps))
        return rs_cost_overflows(run, "delay_cost");
    return isfinite(model->cut_load) || rs_cost_overflows(run, "load");
}

bool rs_model_build(rs_run *run, const rs_problem *problem, rs_model *model)
{
    double smallest_fleet, largest_fleet;

    *model = (rs_model){.steps = problem->steps,
                        .load = problem->load,
                        .server_capacity = problem->server_capacity,
                        .price = problem->price,
                        .power_up_cost = problem->power_up_cost,
                        .initial_servers = problem->initial_servers,
                        .rules = problem->rules,
                        .first_overloaded_step = RS_NO_STEP};
    if (!rs_validate(run, problem) || !rs_curve_build(run, problem, &model->curve))
        return false;
    find_range(problem->price, problem->steps, &model->lowest_price, &model->highest_price);
    find_range(problem->max_servers, problem->steps, &smallest_fleet, &largest_fleet);
    model->largest_fleet = (int32_t)largest_fleet;
    return rs_limits_begin(run, problem, &model->limits) &&
           rs_bounds_set(run, problem, smallest_fleet < largest_fleet, model) &&
           check_magnitudes(run, problem, model) && rs_run_poll(run);
}
