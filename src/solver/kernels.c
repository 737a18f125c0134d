/*
 * Plain loops, shaped so that the compiler vectorises them. The build compiles this file once for
 * each instruction set, with RS_KERNELS naming it, and with fused multiply-add off.
 */
#include "solver/kernels.h"

#include <float.h>

#ifdef __clang__
#define RS_INDEPENDENT_ITERATIONS _Pragma("clang loop unroll(disable)")
#else
#define RS_INDEPENDENT_ITERATIONS _Pragma("GCC ivdep") _Pragma("GCC unroll 4")
#endif

#include "solver/kernels_cost.h"
#include "solver/kernels_scan.h"
#include "solver/kernels_step.h"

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
        double servers = ceil(with_headroom * RS_FORGIVENESS);

        servers += servers <= servers_worth ? 1 - full_is_allowed : 0;
        servers = load[i] > 0 ? rs_max(servers, 1) : 0;
        need[i] = (int32_t)rs_min(servers, INT32_MAX);
        invalid += !((load[i] >= 0) & (load[i] <= DBL_MAX));
    }
    return invalid == 0;
}

RS_INLINE int32_t extreme(bool greatest, int32_t a, int32_t b)
{
    return greatest ? rs_more(a, b) : rs_fewer(a, b);
}

/*
 * Any window is the tail of one block of `width` values and the head of the next (van Herk, Gil
 * and Werman). `values` must extend 2 * width past `count`.
 */
RS_INLINE void slide(bool greatest, int32_t *values, size_t count, size_t width)
{
    for (int32_t *block = values; block < values + count; block += width) {
        int32_t tail = block[width - 1], head = tail;

        for (size_t i = width; i-- > 0;)
            block[i] = tail = extreme(greatest, tail, block[i]);
        for (size_t i = 1; i < width; i++) {
            head = extreme(greatest, head, block[width + i - 1]);
            block[i] = extreme(greatest, head, block[i]);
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

static void extremes(const int32_t *values, size_t count, int32_t *least, int32_t *greatest)
{
    int32_t low = INT32_MAX, high = 0;

    for (size_t i = 0; i < count; i++) {
        low = rs_fewer(low, values[i]);
        high = rs_more(high, values[i]);
    }
    *least = low;
    *greatest = high;
}

#define QUOTE(name) #name
#define NAME_OF(name) QUOTE(name)
#define JOIN(prefix, name) prefix##name
#define TABLE_OF(name) JOIN(rs_kernels_, name)

const rs_kernels TABLE_OF(RS_KERNELS) = {
    .name = NAME_OF(RS_KERNELS),
    .divide = divide,
    .needs = needs,
    .cost = cost,
    .step_costs = step_costs,
    .step_marginals = step_marginals,
    .charge = charge,
    .run_fleets = run_fleets,
    .rank = rank,
    .marginals = marginals,

    .decide = decide,
    .tally = tally,
    .slide_max = slide_max,
    .slide_min = slide_min,
    .extremes = extremes,
};
