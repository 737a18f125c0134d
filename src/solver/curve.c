#include "solver/curve.h"

#include <float.h>

static void build_power(rs_curve *curve, double idle, double peak, double exponent)
{
    curve->idle = idle;
    curve->rise = peak - idle;
    curve->exponent = exponent;
    curve->highest = rs_max(idle, peak);
    curve->rising = peak >= idle;
    if (exponent == 1 || peak == idle) {
        curve->shape = RS_LINEAR;
        curve->convex = curve->concave = true;
        return;
    }
    curve->shape = exponent == 2 ? RS_QUADRATIC : RS_POWER;
    curve->convex = curve->rising == (exponent > 1);
    curve->concave = !curve->convex;
}

static void classify_table(rs_curve *curve, const double *points, double scale)
{
    double highest = points[0];

    curve->convex = curve->concave = curve->rising = true;
    for (int32_t i = 1; i <= curve->segments; i++) {
        highest = rs_max(highest, points[i]);
        curve->rising &= points[i] >= points[i - 1];
    }
    for (int32_t i = 1; i < curve->segments; i++) {
        /* 0.1, 0.2, 0.3 is a straight line, though not in binary. */
        double rounding = 2 * DBL_EPSILON * rs_max(points[i - 1], points[i + 1]);
        double bend = (points[i + 1] - points[i]) - (points[i] - points[i - 1]);
        curve->convex &= bend >= -rounding;
        curve->concave &= bend <= rounding;
    }
    curve->highest = highest * scale;
}

static void fill_extremes(const double *values, int32_t first, int32_t count, int32_t direction,
                          double *least, double *greatest)
{
    double low = values[first], high = low;

    for (int32_t i = first; count > 0; i += direction, count--) {
        least[i] = low = rs_min(low, values[i]);
        greatest[i] = high = rs_max(high, values[i]);
    }
}

static bool build_table(rs_run *run, const rs_problem *problem, rs_curve *curve)
{
    const double *points = problem->cost_curve;
    double scale = problem->cost_scale;
    int32_t segments = (int32_t)problem->cost_curve_points - 1;

    curve->segments = segments;
    classify_table(curve, points, scale);
    if (curve->convex && curve->concave) {
        build_power(curve, points[0] * scale, points[segments] * scale, 1);
        return true;
    }

    curve->shape = RS_TABLE;
    curve->intercept = rs_run_alloc(run, (size_t)segments, 6 * sizeof(double));
    if (!curve->intercept)
        return false;
    curve->slope = curve->intercept + segments;
    curve->least_before = curve->slope + segments;
    curve->greatest_before = curve->least_before + segments;
    curve->least_after = curve->greatest_before + segments;
    curve->greatest_after = curve->least_after + segments;
    for (int32_t i = 0; i < segments; i++) {
        double climb = (points[i + 1] - points[i]) * scale;
        curve->intercept[i] = points[i] * scale - climb * i;
        curve->slope[i] = climb * segments;
    }

    int32_t reached = rs_within((int32_t)ceil(problem->max_utilization * segments), 1, segments);
    curve->last_segment = reached - 1;
    fill_extremes(curve->intercept, 0, reached, 1, curve->least_before, curve->greatest_before);
    fill_extremes(curve->intercept, reached - 1, reached, -1, curve->least_after,
                  curve->greatest_after);
    return true;
}

bool rs_curve_build(rs_run *run, const rs_problem *problem, rs_curve *curve)
{
    double scale = problem->cost_scale;
    double peak = isnan(problem->peak_cost) ? problem->idle_cost : problem->peak_cost;

    *curve = (rs_curve){.delay = problem->delay_cost * scale};
    if (problem->cost_curve)
        return build_table(run, problem, curve);
    build_power(curve, problem->idle_cost * scale, peak * scale, problem->cost_exponent);
    return true;
}

void rs_curve_free(rs_run *run, rs_curve *curve)
{
    rs_run_free(run, curve->intercept);
}
