#include "solver/validate.h"

#include <float.h>

struct rule {
    double least, greatest;
    bool whole;
    const char *wording;
};

static const struct rule any_number = {-DBL_MAX, DBL_MAX, false, "a finite number"};
static const struct rule not_negative = {0, DBL_MAX, false, "a finite number, at least 0"};
static const struct rule positive = {DBL_TRUE_MIN, DBL_MAX, false, "a finite number above 0"};
static const struct rule share = {DBL_TRUE_MIN, 1, false, "above 0 and at most 1"};
static const struct rule server_count = {0, RS_MAX_SERVERS, true,
                                         "a whole number from 0 to 1000000000"};

static bool obeys(const struct rule *rule, double value)
{
    return value >= rule->least && value <= rule->greatest &&
           (!rule->whole || value == (int32_t)value);
}

static bool check(rs_run *run, const char *field, const struct rule *rule, double value)
{
    return obeys(rule, value) ||
           rs_run_fail(run, RS_INVALID, field, RS_NO_STEP, "%s is %.15g: it must be %s", field,
                       value, rule->wording);
}

static bool check_each(rs_run *run, const char *field, const struct rule *rule, rs_per_step numbers,
                       size_t steps)
{
    if (!numbers.values)
        return check(run, field, rule, numbers.value);
    for (size_t step = 0; step < steps; step++)
        if (!obeys(rule, numbers.values[step]))
            return rs_run_fail(run, RS_INVALID, field, step,
                               "%s is %.15g at step %zu: it must be %s", field,
                               numbers.values[step], step, rule->wording);
    return true;
}

static bool check_curve(rs_run *run, const rs_problem *problem)
{
    size_t points = problem->cost_curve_points;

    if (!problem->cost_curve)
        return check(run, "idle_cost", &not_negative, problem->idle_cost) &&
               (isnan(problem->peak_cost) ||
                check(run, "peak_cost", &not_negative, problem->peak_cost)) &&
               check(run, "cost_exponent", &positive, problem->cost_exponent);
    if (points < 2 || points > RS_MAX_CURVE_POINTS)
        return rs_run_fail(run, RS_INVALID, "cost_curve", RS_NO_STEP,
                           "cost_curve has %zu values: give from 2 to %d, evenly spaced from idle "
                           "to full",
                           points, RS_MAX_CURVE_POINTS);
    for (size_t i = 0; i < points; i++)
        if (!check(run, "cost_curve", &not_negative, problem->cost_curve[i]))
            return false;
    return true;
}

bool rs_validate(rs_run *run, const rs_problem *problem)
{
    size_t steps = problem->steps;

    if (problem->version != 1)
        return rs_run_fail(run, RS_INVALID, "version", RS_NO_STEP,
                           "start the problem from RS_PROBLEM_INIT");
    if (steps > 0 && !problem->load)
        return rs_run_fail(run, RS_INVALID, "load", RS_NO_STEP,
                           "load is NULL: point it at %zu values", steps);
    return check_each(run, "max_servers", &server_count, problem->max_servers, steps) &&
           check_each(run, "min_servers", &server_count, problem->min_servers, steps) &&
           check(run, "initial_servers", &server_count, problem->initial_servers) &&
           check(run, "server_capacity", &positive, problem->server_capacity) &&
           check(run, "max_utilization", &share, problem->max_utilization) &&
           check(run, "power_up_cost", &not_negative, problem->power_up_cost) &&
           check_each(run, "price", &any_number, problem->price, steps) &&
           check(run, "delay_cost", &not_negative, problem->delay_cost) &&
           check(run, "cost_scale", &positive, problem->cost_scale) && check_curve(run, problem);
}

bool rs_validate_load(rs_run *run, const rs_problem *problem)
{
    return check_each(run, "load", &not_negative, (rs_per_step){0, problem->load}, problem->steps);
}
