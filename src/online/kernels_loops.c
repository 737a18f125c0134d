#include "online/kernels.h"

#include "online/kernels_hpa.h"
#include "online/kernels_margins.h"

static void add_level_costs(const rs_curve *curve, const rs_level_step *step,
                            rs_level_counts *counts)
{
    const rs_levels *levels = &step->levels;
    const double low = step->low, high = step->high, power_up_cost = step->power_up_cost;
    double *restrict extra_cost = step->extra_cost;
    double marginal[RS_BLOCK];
    int64_t negative_marginals = 0, must_run = 0, may_run = 0;

    for (size_t first = 0; first < levels->count; first += RS_BLOCK, extra_cost += RS_BLOCK) {
        rs_levels block = {.count = min_size(RS_BLOCK, levels->count - first),
                           .work = levels->work,
                           .price = levels->price,
                           .level = levels->level + first};

        if (curve->shape == RS_QUADRATIC && curve->delay == 0) {
            double idle = block.price * curve->idle, relief = block.price * curve->rise;
            for (size_t i = 0; i < block.count; i++)
                marginal[i] =
                    idle - relief * (block.work * block.work * step->inverse_product[first + i]);
        } else {
            rs_evaluate_levels(curve, true, &block, marginal);
        }
        for (size_t i = 0; i < block.count; i++) {
            double carried = clamp_f64(extra_cost[i], 0, power_up_cost);

            carried = block.level[i] <= low ? 0 : carried;
            carried = block.level[i] > high ? power_up_cost : carried;
            extra_cost[i] = carried + marginal[i];
            negative_marginals += marginal[i] < 0;
            must_run += extra_cost[i] < 0;
            may_run += extra_cost[i] <= power_up_cost;
        }
        counts->first_marginal = first == 0 ? marginal[0] : counts->first_marginal;
        counts->last_marginal = marginal[block.count - 1];
    }
    counts->negative_marginals += (int32_t)negative_marginals;
    counts->must_run += (int32_t)must_run;
    counts->may_run += (int32_t)may_run;
}

static double advance_experts(const rs_curve *curve, const rs_expert_step *shared)
{
    const rs_expert_step experts = *shared;
    double next[RS_EXPERTS], operating[RS_EXPERTS], votes[RS_EXPERTS];
    rs_levels levels = {
        .count = RS_EXPERTS, .work = experts.work, .price = experts.price, .level = next};

    for (size_t i = 0; i < RS_EXPERTS; i++)
        next[i] =
            clamp_f64(min_f64(experts.servers[i], experts.keep[i]), experts.lower, experts.upper);
    rs_evaluate_levels(curve, false, &levels, operating);
    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < RS_EXPERTS; i++) {
        double started = max_f64(next[i] - experts.servers[i], 0);

        experts.loss[i] =
            experts.memory * experts.loss[i] + (operating[i] + experts.power_up_cost * started);
        experts.servers[i] = next[i];
        votes[i] = experts.weight[i] * next[i];
    }
    return clamp_f64(rs_sum_in_lanes(votes, RS_EXPERTS), experts.lower, experts.upper);
}

static void rank(const double *values, int32_t *ranks)
{
    double lower[RS_EXPERTS] = {0};

    for (size_t other = 0; other < RS_EXPERTS; other++)
        for (size_t i = 0; i < RS_EXPERTS; i++)
            lower[i] += values[other] < values[i] ? 1 : 0;
    for (size_t i = 0; i < RS_EXPERTS; i++)
        ranks[i] = (int32_t)lower[i];
}

static void add_outer_product(const double *restrict features, double weight,
                              double (*restrict products)[RS_FEATURES])
{
    for (size_t row = 0; row < RS_FEATURES; row++) {
        double weighted = weight * features[row];

        RS_INDEPENDENT_ITERATIONS
        for (size_t column = 0; column < RS_FEATURES; column++)
            products[row][column] += weighted * features[column];
    }
}

static void add_lag_errors(const double *restrict earlier, double value, double *restrict errors)
{
    for (size_t lag = 0; lag < RS_LAGS; lag++)
        errors[lag] += (earlier[lag] - value) * (earlier[lag] - value);
}

const rs_online_kernels RS_KERNELS_TABLE(rs_online_kernels) = {
    .add_level_costs = add_level_costs,
    .advance_experts = advance_experts,
    .rank = rank,
    .add_outer_product = add_outer_product,
    .add_lag_errors = add_lag_errors,
    .advance_margin_fleets = advance_margin_fleets,
    .add_shortfalls = add_shortfalls,
    .fade_margin_table = fade_margin_table,
    .choose_margins = choose_margins,
    .advance_hpas = advance_hpas,
};
