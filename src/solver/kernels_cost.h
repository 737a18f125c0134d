/*
 * Part of kernels.c: what servers cost. Marginals are in closed form, because the difference of
 * two large costs loses the digits that decide a level.
 */
#ifndef RS_SOLVER_KERNELS_COST_H
#define RS_SOLVER_KERNELS_COST_H

#include "solver/kernels.h"

RS_INLINE double utilization(double work, double servers)
{
    return rs_min(work / rs_max(servers, 1), 1);
}

RS_INLINE double curve_cost(const rs_curve *curve, rs_shape shape, double work, double servers)
{
    double carried = rs_min(work, servers);

    if (shape == RS_TABLE) {
        int32_t segment = rs_curve_segment(curve, work, servers, curve->segments - 1);
        return curve->intercept[segment] * servers + curve->slope[segment] * carried;
    }
    if (shape == RS_LINEAR)
        return curve->idle * servers + curve->rise * carried;

    double u = utilization(work, servers);
    double power = shape == RS_QUADRATIC ? u * u : rs_pow_fraction(u, curve->exponent);
    return servers * (curve->idle + curve->rise * power);
}

RS_INLINE double curve_marginal(const rs_curve *curve, rs_shape shape, double work, double level)
{
    double others = rs_max(level - 1, 1); /* level 1 is only in question at zero work */

    if (shape == RS_TABLE)
        return rs_curve_table_marginal(curve, work, level);
    if (shape == RS_LINEAR)
        return curve->idle;
    if (shape == RS_QUADRATIC)
        return curve->idle - curve->rise * (work * work / (level * others));

    double series = rs_log_ratio(1 / (2 * others + 1));
    double log_growth = others < 2 ? RS_LN2 : series; /* log(level / others) */
    double change = rs_exp_minus((1 - curve->exponent) * log_growth, 1);
    double power = rs_pow_fraction(utilization(work, others), curve->exponent);
    return curve->idle + curve->rise * (others * power * change);
}

RS_INLINE double delay_cost(double delay, double work, double servers)
{
    double u = utilization(work, servers);

    return servers * (delay * u / (1 - u));
}

/* The mean over the levels in (below, level]. */
RS_INLINE double delay_marginal(double delay, double work, double below, double level)
{
    return -delay * (work * work / ((rs_max(below, 1) - work) * (level - work)));
}

/* With constant `shape` and `marginal`, this inlines to one loop without branches. */
RS_INLINE void evaluate_shape(const rs_curve *shared, rs_shape shape, bool marginal,
                              const rs_batch *batch, double *restrict out)
{
    const rs_curve curve = *shared;
    const double *work = batch->work, *price = batch->price, *servers = batch->servers;

    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0, count = batch->count; i < count; i++)
        out[i] = price[i] * (marginal ? curve_marginal(&curve, shape, work[i], servers[i])
                                      : curve_cost(&curve, shape, work[i], servers[i]));
}

/* Calls an inline function with the curve's shape as a constant. */
#define FOR_SHAPE_OF(curve, function, ...)                                         \
    ((curve)->shape == RS_LINEAR      ? function(curve, RS_LINEAR, __VA_ARGS__)    \
     : (curve)->shape == RS_QUADRATIC ? function(curve, RS_QUADRATIC, __VA_ARGS__) \
     : (curve)->shape == RS_POWER     ? function(curve, RS_POWER, __VA_ARGS__)     \
                                      : function(curve, RS_TABLE, __VA_ARGS__))

RS_INLINE void evaluate(const rs_curve *curve, bool marginal, const rs_batch *batch, double *out)
{
    FOR_SHAPE_OF(curve, evaluate_shape, marginal, batch, out);
}

static void add_delay_marginals(double delay, const rs_batch *batch, double *restrict marginal)
{
    const double *work = batch->work, *level = batch->servers;

    for (size_t i = 0, count = delay > 0 ? batch->count : 0; i < count; i++)
        marginal[i] += delay_marginal(delay, work[i], level[i] - 1, level[i]);
}

/* A table's marginals are averages of its intercepts, so those intercepts' extremes bound them. */
static void table_envelope(const rs_curve *shared, const rs_batch *batch, rs_envelope side,
                           double *restrict marginal)
{
    const rs_curve curve = *shared;
    const double *work = batch->work, *price = batch->price, *level = batch->servers;
    bool below = side == RS_ENVELOPE_BELOW;
    const double *if_positive = below ? curve.least_before : curve.greatest_after;
    const double *if_negative = below ? curve.greatest_before : curve.least_after;
    double offset = below ? 1 : 0;

    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0, count = batch->count; i < count; i++) {
        int32_t segment = rs_curve_segment(&curve, work[i], level[i] - offset, curve.last_segment);
        marginal[i] =
            rs_max(price[i], 0) * if_positive[segment] + rs_min(price[i], 0) * if_negative[segment];
    }
}

/* A concave step's marginals only fall, so the one at either end bounds the rest. */
static void power_envelope(const rs_curve *curve, const rs_round *round, rs_envelope side)
{
    const double *end = side == RS_ENVELOPE_BELOW ? round->most : round->fewest;
    double offset = side == RS_ENVELOPE_BELOW ? 0 : 1, bend = curve->convex ? 1 : -1;
    double *restrict pinned = round->premium; /* not yet in use */
    rs_batch batch = {round->rows * RS_LANES, round->work, round->price, pinned};

    for (size_t i = 0; i < batch.count; i++) {
        double level = round->level[i], pin = end[i] + offset;
        pinned[i] = batch.price[i] * bend < 0 ? pin : level;
    }
    evaluate(curve, true, &batch, round->marginal);
}

static void marginals(const rs_curve *curve, rs_envelope side, const rs_round *round)
{
    rs_batch batch = {round->rows * RS_LANES, round->work, round->price, round->level};

    if (side == RS_NO_ENVELOPE)
        evaluate(curve, true, &batch, round->marginal);
    else if (curve->shape == RS_TABLE)
        table_envelope(curve, &batch, side, round->marginal);
    else
        power_envelope(curve, round, side);
    add_delay_marginals(curve->delay, &batch, round->marginal);
}

/* A fixed number of partial sums rounds alike at any vector width. Reads whole rows of lanes. */
RS_INLINE double sum_in_lanes(const double *values, size_t count)
{
    double sums[RS_LANES] = {0};

    for (size_t i = 0; i < count; i += RS_LANES) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t lane = 0; lane < RS_LANES; lane++)
            sums[lane] += values[i + lane];
    }
    for (size_t half = RS_LANES / 2; half > 0; half /= 2)
        for (size_t lane = 0; lane < half; lane++)
            sums[lane] += sums[lane + half];
    return sums[0];
}

static void tally(const rs_curve *curve, const rs_batch *batch, const int32_t *servers,
                  int32_t before, rs_cost *total)
{
    _Alignas(RS_CACHE_LINE) double counts[RS_BLOCK], step_cost[RS_BLOCK + RS_LANES];
    rs_batch block = {batch->count, batch->work, batch->price, counts};
    int64_t power_ups = rs_more(servers[0] - before, 0);

    for (size_t i = 0; i < block.count; i++)
        counts[i] = servers[i];
    for (size_t i = 1; i < block.count; i++)
        power_ups += (uint32_t)rs_more(servers[i] - servers[i - 1], 0);
    evaluate(curve, false, &block, step_cost);
    for (size_t i = 0, count = curve->delay > 0 ? block.count : 0; i < count; i++)
        step_cost[i] += delay_cost(curve->delay, block.work[i], counts[i]);
    memset(step_cost + block.count, 0, RS_LANES * sizeof(double));
    total->operating += sum_in_lanes(step_cost, block.count);
    total->power_ups += power_ups;
}

#endif
