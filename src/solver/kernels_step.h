/* Part of kernels.c: many counts within one step, which is how the online policies work. */
#ifndef RS_SOLVER_KERNELS_STEP_H
#define RS_SOLVER_KERNELS_STEP_H

#include "solver/kernels_cost.h"

static double cost(const rs_curve *curve, double work, double price, double servers)
{
    double operating = price * curve_cost(curve, curve->shape, work, servers);

    return curve->delay > 0 ? operating + delay_cost(curve->delay, work, servers) : operating;
}

RS_INLINE void evaluate_step_shape(const rs_curve *shared, rs_shape shape, bool marginal,
                                   const rs_levels *levels, double *restrict out)
{
    const rs_curve curve = *shared;
    const double *level = levels->level, work = levels->work, price = levels->price;

    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0, count = levels->count; i < count; i++)
        out[i] = price * (marginal ? curve_marginal(&curve, shape, work, level[i])
                                   : curve_cost(&curve, shape, work, level[i]));
    for (size_t i = 0, count = curve.delay > 0 ? levels->count : 0; i < count; i++)
        out[i] += marginal ? delay_marginal(curve.delay, work, (level - 1)[i], level[i])
                           : delay_cost(curve.delay, work, level[i]);
}

RS_INLINE void evaluate_step(const rs_curve *curve, bool marginal, const rs_levels *levels,
                             double *out)
{
    FOR_SHAPE_OF(curve, evaluate_step_shape, marginal, levels, out);
}

static void step_costs(const rs_curve *curve, const rs_levels *levels, double *out)
{
    evaluate_step(curve, false, levels, out);
}

static void step_marginals(const rs_curve *curve, const rs_levels *levels, double *out)
{
    evaluate_step(curve, true, levels, out);
}

static void charge(const rs_curve *curve, const rs_levels *levels, double low, double high,
                   double power_up_cost, double *restrict premium, rs_census *census)
{
    double marginal[RS_BLOCK];
    int64_t paying = 0, must_run = 0, may_run = 0;

    for (size_t first = 0; first < levels->count; first += RS_BLOCK, premium += RS_BLOCK) {
        rs_levels block = {rs_shorter(RS_BLOCK, levels->count - first), levels->work, levels->price,
                           levels->level + first};

        if (curve->shape == RS_QUADRATIC && curve->delay == 0) {
            double idle = block.price * curve->idle, relief = block.price * curve->rise;
            for (size_t i = 0; i < block.count; i++)
                marginal[i] =
                    idle - relief * (block.work * block.work * levels->inverse_product[first + i]);
        } else {
            step_marginals(curve, &block, marginal);
        }
        for (size_t i = 0; i < block.count; i++) {
            double carried = rs_clamp(premium[i], 0, power_up_cost);

            carried = block.level[i] <= low ? 0 : carried;
            carried = block.level[i] > high ? power_up_cost : carried;
            premium[i] = carried + marginal[i];
            paying += marginal[i] < 0;
            must_run += premium[i] < 0;
            may_run += premium[i] <= power_up_cost;
        }
        census->first_marginal = first == 0 ? marginal[0] : census->first_marginal;
        census->last_marginal = marginal[block.count - 1];
    }
    census->paying += (int32_t)paying;
    census->must_run += (int32_t)must_run;
    census->may_run += (int32_t)may_run;
}

static double run_fleets(const rs_curve *curve, const rs_fleets *shared)
{
    const rs_fleets fleets = *shared;
    double next[RS_FLEETS], operating[RS_FLEETS], votes[RS_FLEETS];
    rs_levels levels = {RS_FLEETS, fleets.work, fleets.price, next};

    for (size_t i = 0; i < RS_FLEETS; i++)
        next[i] = rs_clamp(rs_min(fleets.servers[i], fleets.keep[i]), fleets.fewest, fleets.most);
    evaluate_step(curve, false, &levels, operating);
    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < RS_FLEETS; i++) {
        double started = rs_max(next[i] - fleets.servers[i], 0);

        fleets.record[i] =
            fleets.memory * fleets.record[i] + (operating[i] + fleets.power_up_cost * started);
        fleets.servers[i] = next[i];
        votes[i] = fleets.weight[i] * next[i];
    }
    return rs_clamp(sum_in_lanes(votes, RS_FLEETS), fleets.fewest, fleets.most);
}

static void rank(const double *values, int32_t *ranks)
{
    double lower[RS_FLEETS] = {0};

    for (size_t other = 0; other < RS_FLEETS; other++)
        for (size_t i = 0; i < RS_FLEETS; i++)
            lower[i] += values[other] < values[i] ? 1 : 0;
    for (size_t i = 0; i < RS_FLEETS; i++)
        ranks[i] = (int32_t)lower[i];
}

#endif
