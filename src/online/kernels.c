#include "online/kernels.h"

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

/* The counts that the fleets requested `age` steps ago. */
ALWAYS_INLINE float *requested_at(rs_margin_fleets *fleets, const rs_margin_step *step, size_t age)
{
    size_t size = step->horizon + 1;

    return (float *)fleets->requested[(step->step + size - age) % size];
}

static void request_margin_fleets(rs_margin_fleets *fleets, const rs_margin_step *step)
{
    const float *before = requested_at(fleets, step, 1);
    float *now = requested_at(fleets, step, 0);

    for (size_t margin = 0; margin < RS_MARGINS; margin++) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t i = 0; i < RS_ESTIMATES; i++) {
            size_t at = margin * RS_ESTIMATES + i;
            float wanted = step->forecast[i] + fleets->margins[margin] * step->scale[i];
            float count = (float)(int32_t)(clamp_f32(wanted, step->lower, step->upper) + 0.5F);
            float idle_cost = fleets->idle_cost[margin][i] + step->running_cost;
            bool holds = (count < before[at]) & (idle_cost <= step->start_cost);

            count = holds ? before[at] : count;
            fleets->idle_cost[margin][i] = holds ? idle_cost : 0;
            fleets->cost[margin][i] +=
                step->running_cost * count + step->start_cost * max_f32(count - before[at], 0);
            now[at] = count;
        }
    }
}

enum { MARGIN_FLEETS = RS_MARGINS * RS_ESTIMATES };

/* Not inline, because GCC would fuse it with its caller's loop and then not vectorise it. */
__attribute__((noinline)) static void keep_lower(float *restrict counts,
                                                 const float *restrict others)
{
    for (size_t i = 0; i < MARGIN_FLEETS; i++)
        counts[i] = min_f32(counts[i], others[i]);
}

static void advance_margin_fleets(rs_margin_fleets *fleets, const rs_margin_step *shared)
{
    const rs_margin_step step = *shared;
    const float booting = step.weight * step.booting_share, booted = step.weight - booting;
    const float *oldest = requested_at(fleets, &step, step.horizon);
    float *unserved = (float *)fleets->unserved;
    _Alignas(RS_CACHE_LINE) float ready[MARGIN_FLEETS];

    request_margin_fleets(fleets, &step);
    if (step.step < step.horizon)
        return;

    /* A server is ready once it has been requested for a whole boot. */
    memcpy(ready, requested_at(fleets, &step, 0), sizeof ready);
    for (size_t age = 1; age < step.horizon; age++)
        keep_lower(ready, requested_at(fleets, &step, age));
    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < MARGIN_FLEETS; i++)
        unserved[i] += booting * max_f32(step.work - min_f32(ready[i], oldest[i]), 0) +
                       booted * max_f32(step.work - ready[i], 0);
}

/* Losses that differ by less than about this share of the cost count as equally good. */
#define MARGIN_TOLERANCE 0.03F

static void choose_margins(const rs_margin_fleets *fleets, float price, float base_cost,
                           float base_unserved, rs_margin_choice *restrict choice)
{
    rs_margin_table losses;
    float least[RS_ESTIMATES], its_cost[RS_ESTIMATES] = {0}, sharpness[RS_ESTIMATES];
    float total[RS_ESTIMATES] = {0}, margins[RS_ESTIMATES] = {0}, unserved[RS_ESTIMATES] = {0};

    for (size_t i = 0; i < RS_ESTIMATES; i++)
        least[i] = INFINITY;
    for (size_t margin = 0; margin < RS_MARGINS; margin++) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t i = 0; i < RS_ESTIMATES; i++) {
            float cost = max_f32(fleets->cost[margin][i] - base_cost, 1e-6F);
            float loss = cost + price * (fleets->unserved[margin][i] - base_unserved);

            losses[margin][i] = loss;
            its_cost[i] = loss < least[i] ? cost : its_cost[i];
            least[i] = min_f32(loss, least[i]);
        }
    }
    for (size_t i = 0; i < RS_ESTIMATES; i++)
        sharpness[i] = 1 / (MARGIN_TOLERANCE * its_cost[i]);
    for (size_t margin = 0; margin < RS_MARGINS; margin++) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t i = 0; i < RS_ESTIMATES; i++) {
            float weight = rs_soft_weight((losses[margin][i] - least[i]) * sharpness[i]);

            total[i] += weight;
            margins[i] += weight * fleets->margins[margin];
            unserved[i] += weight * fleets->unserved[margin][i];
        }
    }
    for (size_t i = 0; i < RS_ESTIMATES; i++) {
        choice->margin[i] = margins[i] / total[i];
        choice->loss[i] = least[i];
        choice->unserved[i] = unserved[i] / total[i];
    }
}

const rs_online_kernels RS_KERNELS_TABLE(rs_online_kernels) = {
    .add_level_costs = add_level_costs,
    .advance_experts = advance_experts,
    .rank = rank,
    .add_outer_product = add_outer_product,
    .add_lag_errors = add_lag_errors,
    .advance_margin_fleets = advance_margin_fleets,
    .choose_margins = choose_margins,
};
