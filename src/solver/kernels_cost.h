/* Part of kernels_loops.c: costs and marginals for many steps at once. */
#ifndef RS_SOLVER_KERNELS_COST_H
#define RS_SOLVER_KERNELS_COST_H

#include "solver/kernels.h"

/* With constant `shape` and `marginal`, this inlines to one loop without branches. */
ALWAYS_INLINE void evaluate_shape(const rs_curve *shared, rs_shape shape, bool marginal,
                                  const rs_batch *batch, double *restrict out)
{
    const rs_curve curve = *shared;
    const double *work = batch->work, *price = batch->price, *servers = batch->servers;

    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0, count = batch->count; i < count; i++)
        out[i] = price[i] * (marginal ? rs_curve_marginal(&curve, shape, work[i], servers[i])
                                      : rs_curve_cost(&curve, shape, work[i], servers[i]));
}

ALWAYS_INLINE void evaluate(const rs_curve *curve, bool marginal, const rs_batch *batch,
                            double *out)
{
    RS_FOR_SHAPE_OF(curve, evaluate_shape, marginal, batch, out);
}

static void add_delay_marginals(double delay, const rs_batch *batch, double *restrict marginal)
{
    const double *work = batch->work, *level = batch->servers;

    for (size_t i = 0, count = delay > 0 ? batch->count : 0; i < count; i++)
        marginal[i] += rs_delay_marginal(delay, work[i], level[i] - 1, level[i]);
}

/* A table's marginals are averages of its intercepts, so the extreme intercepts bound them. */
static void table_envelope(const rs_curve *shared, const rs_batch *batch, rs_envelope side,
                           double *restrict marginal)
{
    const rs_curve curve = *shared;
    const double *work = batch->work, *price = batch->price, *level = batch->servers;
    bool below = side == RS_ENVELOPE_BELOW;
    const double *if_positive = below ? curve.prefix_min : curve.suffix_max;
    const double *if_negative = below ? curve.prefix_max : curve.suffix_min;
    double offset = below ? 1 : 0;

    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0, count = batch->count; i < count; i++) {
        int32_t segment = rs_curve_segment(&curve, work[i], level[i] - offset, curve.last_segment);
        marginal[i] = max_f64(price[i], 0) * if_positive[segment] +
                      min_f64(price[i], 0) * if_negative[segment];
    }
}

/* A concave step's marginals only fall, so the one at either end bounds the rest. */
static void power_envelope(const rs_curve *curve, const rs_round *round, rs_envelope side)
{
    const double *end = side == RS_ENVELOPE_BELOW ? round->upper : round->lower;
    double offset = side == RS_ENVELOPE_BELOW ? 0 : 1, curvature = curve->convex ? 1 : -1;
    double *restrict pinned = round->extra_cost; /* not yet in use */
    rs_batch batch = {.count = round->rows * RS_LANES,
                      .work = round->work,
                      .price = round->price,
                      .servers = pinned};

    for (size_t i = 0; i < batch.count; i++) {
        double level = round->level[i], pin = end[i] + offset;
        pinned[i] = batch.price[i] * curvature < 0 ? pin : level;
    }
    evaluate(curve, true, &batch, round->marginal);
}

static void marginals(const rs_curve *curve, rs_envelope side, const rs_round *round)
{
    rs_batch batch = {.count = round->rows * RS_LANES,
                      .work = round->work,
                      .price = round->price,
                      .servers = round->level};

    if (side == RS_NO_ENVELOPE)
        evaluate(curve, true, &batch, round->marginal);
    else if (curve->shape == RS_TABLE)
        table_envelope(curve, &batch, side, round->marginal);
    else
        power_envelope(curve, round, side);
    add_delay_marginals(curve->delay, &batch, round->marginal);
}

static void sum_costs(const rs_curve *curve, const rs_batch *batch, const int32_t *servers,
                      int32_t before, rs_cost *total)
{
    _Alignas(RS_CACHE_LINE) double counts[RS_BLOCK], step_cost[RS_BLOCK + RS_LANES];
    rs_batch block = {
        .count = batch->count, .work = batch->work, .price = batch->price, .servers = counts};
    int64_t power_ups = max_i32(servers[0] - before, 0);

    for (size_t i = 0; i < block.count; i++)
        counts[i] = servers[i];
    for (size_t i = 1; i < block.count; i++)
        power_ups += (uint32_t)max_i32(servers[i] - servers[i - 1], 0);
    evaluate(curve, false, &block, step_cost);
    for (size_t i = 0, count = curve->delay > 0 ? block.count : 0; i < count; i++)
        step_cost[i] += rs_delay_cost(curve->delay, block.work[i], counts[i]);
    memset(step_cost + block.count, 0, RS_LANES * sizeof(double));
    total->operating += rs_sum_in_lanes(step_cost, block.count);
    total->power_ups += power_ups;
}

#endif
