/*
 * Plain loops, shaped so that the compiler vectorises them. The build compiles this file once for
 * each instruction set, with RS_KERNELS naming it, and with fused multiply-add off.
 */
#include "solver/kernels.h"

#include <float.h>

#include "solver/kernels_cost.h"
#include "solver/kernels_scan.h"

static void divide(const double *values, size_t count, double divisor, double *out)
{
    for (size_t i = 0; i < count; i++)
        out[i] = values[i] / divisor;
}

static bool needs(const rs_problem *problem, size_t first, size_t count, int32_t *restrict need)
{
    const double *load = problem->load + first;
    double capacity = problem->server_capacity, headroom = problem->max_utilization;
    double full_is_allowed = problem->delay_cost > 0 ? 0 : 1;
    int64_t invalid = 0;

    for (size_t i = 0; i < count; i++) {
        /* Division is slow enough to be worth skipping; the compiler lifts the tests out. */
        double servers_worth = capacity == 1 ? load[i] : load[i] / capacity;
        double with_headroom = headroom == 1 ? servers_worth : servers_worth / headroom;
        double servers = ceil(with_headroom * (1 - RS_ROUNDING_TOLERANCE));

        servers += servers <= servers_worth ? 1 - full_is_allowed : 0;
        servers = load[i] > 0 ? max_f64(servers, 1) : 0;
        need[i] = (int32_t)min_f64(servers, INT32_MAX);
        invalid += !((load[i] >= 0) & (load[i] <= DBL_MAX));
    }
    return invalid == 0;
}

static rs_tally tally(const double *load, const int32_t *servers, size_t count, int32_t before,
                      double carried)
{
    int32_t fewest = INT32_MAX, most = INT32_MIN;
    int64_t server_steps = 0, power_ups = max_i64((int64_t)servers[0] - before, 0), short_steps = 0;

    for (size_t i = 0; i < count; i++) {
        fewest = min_i32(fewest, servers[i]);
        most = max_i32(most, servers[i]);
        server_steps += servers[i];
        short_steps += load[i] > carried * servers[i];
    }
    for (size_t i = 1; i < count; i++)
        power_ups += max_i64((int64_t)servers[i] - servers[i - 1], 0);
    return (rs_tally){.fewest = fewest,
                      .most = most,
                      .server_steps = server_steps,
                      .power_ups = power_ups,
                      .is_short = short_steps > 0};
}

ALWAYS_INLINE int32_t min_or_max(bool max, int32_t a, int32_t b)
{
    return max ? max_i32(a, b) : min_i32(a, b);
}

/*
 * Any window is the tail of one block of `width` values and the head of the next (van Herk, Gil
 * and Werman). `values` must extend 2 * width past `count`.
 */
ALWAYS_INLINE void slide(bool max, int32_t *values, size_t count, size_t width)
{
    for (int32_t *block = values; block < values + count; block += width) {
        int32_t tail = block[width - 1], head = tail;

        for (size_t i = width; i-- > 0;)
            block[i] = tail = min_or_max(max, tail, block[i]);
        for (size_t i = 1; i < width; i++) {
            head = min_or_max(max, head, block[width + i - 1]);
            block[i] = min_or_max(max, head, block[i]);
        }
    }
}

static void slide_max(int32_t *values, size_t count, size_t width)
{
    slide(true, values, count, width);
}

static void slide_min(int32_t *values, size_t count, size_t width)
{
    slide(false, values, count, width);
}

static void min_max(const int32_t *values, size_t count, int32_t *min, int32_t *max)
{
    int32_t low = INT32_MAX, high = 0;

    for (size_t i = 0; i < count; i++) {
        low = min_i32(low, values[i]);
        high = max_i32(high, values[i]);
    }
    *min = low;
    *max = high;
}

static void step_costs(const rs_curve *curve, const rs_levels *levels, double *out)
{
    rs_evaluate_levels(curve, false, levels, out);
}

static void step_marginals(const rs_curve *curve, const rs_levels *levels, double *out)
{
    rs_evaluate_levels(curve, true, levels, out);
}

const rs_kernels RS_KERNELS_TABLE(rs_kernels) = {
    .name = RS_KERNELS_NAME,
    .instruction_set = RS_KERNELS_INSTRUCTION_SET,
    .divide = divide,
    .needs = needs,
    .step_costs = step_costs,
    .step_marginals = step_marginals,
    .marginals = marginals,
    .bisect = bisect,
    .sum_costs = sum_costs,
    .tally = tally,
    .slide_max = slide_max,
    .slide_min = slide_min,
    .min_max = min_max,
};
