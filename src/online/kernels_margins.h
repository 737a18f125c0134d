/* The loops of margins.h and risk.h. Only kernels_loops.c includes it. */
#ifndef RS_ONLINE_KERNELS_MARGINS_H
#define RS_ONLINE_KERNELS_MARGINS_H

#include "online/kernels.h"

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
    const float *oldest = requested_at(fleets, &step, step.horizon);
    float *shortfall = (float *)fleets->shortfall;
    _Alignas(RS_CACHE_LINE) float ready[MARGIN_FLEETS];

    request_margin_fleets(fleets, &step);
    if (step.step < step.horizon)
        return;

    /* A server is ready once it has been requested for a whole boot. */
    memcpy(ready, requested_at(fleets, &step, 0), sizeof ready);
    for (size_t age = 1; age < step.horizon; age++)
        keep_lower(ready, requested_at(fleets, &step, age));
    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < MARGIN_FLEETS; i++) {
        float carried = min_f32(ready[i], step.work);

        shortfall[i] = step.booting_share * (step.work - min_f32(carried, oldest[i])) +
                       (1 - step.booting_share) * (step.work - carried);
    }
}

static void add_shortfalls(const rs_margin_fleets *fleets, float weight, rs_margin_table unserved)
{
    const float *shortfall = (const float *)fleets->shortfall;
    float *total = (float *)unserved;

    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < MARGIN_FLEETS; i++)
        total[i] += weight * shortfall[i];
}

static void fade_margin_table(rs_margin_table records, float fade)
{
    float *record = (float *)records;

    for (size_t i = 0; i < MARGIN_FLEETS; i++)
        record[i] = record[i] * fade + RS_TINY_FLOAT;
}

/* Losses that differ by less than about this share of the cost count as equally good. */
#define MARGIN_TOLERANCE 0.03F

/* Costs and losses are divided by, so they are kept above this. */
#define LEAST_LOSS 1e-6F

/* Like exp(-4 x) for x of at least 0, but quick, and exactly 0 from x = 1 on. */
ALWAYS_INLINE float soft_weight(float x)
{
    float root = 1 - min_f32(x, 1);

    return (root * root) * (root * root);
}

/* Gives each estimate a weight by its loss, and returns the weighted mean of what they dropped. */
ALWAYS_INLINE float weigh_estimates(const float *losses, const float *dropped, float tolerance,
                                    float *restrict weights)
{
    float least = INFINITY;
    double shares[RS_ESTIMATES], drops[RS_ESTIMATES];

    for (size_t i = 0; i < RS_ESTIMATES; i++)
        least = min_f32(least, losses[i]);

    float sharpness = 1 / (4 * tolerance * max_f32(least, LEAST_LOSS));
    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < RS_ESTIMATES; i++) {
        shares[i] = weights[i] = soft_weight((losses[i] - least) * sharpness);
        drops[i] = weights[i] * dropped[i];
    }

    float total = (float)rs_sum_in_lanes(shares, RS_ESTIMATES);
    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < RS_ESTIMATES; i++)
        weights[i] /= total;
    return (float)rs_sum_in_lanes(drops, RS_ESTIMATES) / total;
}

static float choose_margins(const rs_margin_fleets *fleets, const rs_margin_table unserved,
                            const rs_margin_pricing *shared, rs_margin_choice *restrict choice)
{
    const rs_margin_pricing pricing = *shared;
    _Alignas(RS_CACHE_LINE) rs_margin_table losses;
    float least[RS_ESTIMATES], its_cost[RS_ESTIMATES] = {0}, sharpness[RS_ESTIMATES];
    float total[RS_ESTIMATES] = {0}, margins[RS_ESTIMATES] = {0}, dropped[RS_ESTIMATES] = {0};

    for (size_t i = 0; i < RS_ESTIMATES; i++)
        least[i] = INFINITY;
    for (size_t margin = 0; margin < RS_MARGINS; margin++) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t i = 0; i < RS_ESTIMATES; i++) {
            float cost = max_f32(fleets->cost[margin][i] - pricing.base_cost, LEAST_LOSS);
            float loss = cost + pricing.price * (unserved[margin][i] - pricing.base_unserved);

            losses[margin][i] = loss;
            its_cost[i] = loss < least[i] ? cost : its_cost[i];
            least[i] = min_f32(loss, least[i]);
        }
    }
    for (size_t i = 0; i < RS_ESTIMATES; i++)
        sharpness[i] = 1 / (4 * MARGIN_TOLERANCE * its_cost[i]);
    for (size_t margin = 0; margin < RS_MARGINS; margin++) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t i = 0; i < RS_ESTIMATES; i++) {
            float weight = soft_weight((losses[margin][i] - least[i]) * sharpness[i]);

            total[i] += weight;
            margins[i] += weight * fleets->margins[margin];
            dropped[i] += weight * unserved[margin][i];
        }
    }
    for (size_t i = 0; i < RS_ESTIMATES; i++) {
        choice->margin[i] = margins[i] / total[i];
        dropped[i] /= total[i];
    }
    return weigh_estimates(least, dropped, pricing.estimate_tolerance, choice->weight);
}

#endif
