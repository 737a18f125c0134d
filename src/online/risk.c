#include "online/risk.h"

/* We aim at this share of the target, which leaves a reserve for a surprise near the end. */
#define AIM 0.85

/*
 * The aim is scaled within these limits, to make up for what the real fleet has dropped. Without
 * the lower one, a single spike that nobody could have served would buy far too much for days.
 */
#define TIGHTEST 0.5
#define LOOSEST 1.2

/* In boots. */
#define SHORTEST_REPAYMENT 200.0

/*
 * A short record has not seen the rare rises that a small target is about. One of this many boots,
 * divided by the target, is trusted with half of the aim.
 */
#define DOUBTFUL_HISTORY 0.4

/* A surplus or a debt is spread over this many times the history so far. */
#define REPAYMENT_LENGTH 1.5

/* Every fleet costs about as much as the load itself, so losses are compared above this share. */
#define BASE_COST 0.95

/* Estimates whose loss is within about this share of the least count as equally good. */
#define ESTIMATE_TOLERANCE 0.05

/* The price is a power of two between these. Its unit is the cost of carrying the same load. */
#define LOWEST_LOG_PRICE (-2.0)
#define HIGHEST_LOG_PRICE 24.0

enum { PRICE_LEVELS = 4096 };

/* The share of load that the chosen fleets should have dropped. */
static double adjusted_target(const rs_risk *risk, const rs_fleet *fleet, double boots)
{
    double aim = AIM * risk->max_unserved, allowed = aim * fleet->work;
    double debt = fleet->unserved_work - fleet->work_over_fleet - allowed;
    double repayment = (REPAYMENT_LENGTH + SHORTEST_REPAYMENT / boots) * allowed + 1e-300;

    return aim * clamp_f64(1 - debt / repayment, TIGHTEST, LOOSEST) * boots /
           (boots + DOUBTFUL_HISTORY / risk->max_unserved);
}

/* Makes the choice for this price, and returns what it would have dropped. */
static double choose_at_price(const rs_risk *risk, const rs_margins *margins, int level,
                              float least_unserved, rs_margin_choice *choice)
{
    double log_price =
        LOWEST_LOG_PRICE + (HIGHEST_LOG_PRICE - LOWEST_LOG_PRICE) * level / PRICE_LEVELS;
    rs_margin_pricing pricing = {
        .price =
            (float)(rs_exp_minus(log_price * RS_LN2, 0) * (margins->priced_work / margins->work)),
        .base_cost = (float)(BASE_COST * margins->priced_work),
        .base_unserved = least_unserved,
        /* A short record says little about which estimate is best, so more of them get weight. */
        .estimate_tolerance = (float)(ESTIMATE_TOLERANCE + 1 / sqrt(margins->boots))};

    return margins->kernels->choose_margins(&margins->fleets, risk->unserved, &pricing, choice);
}

/* The price moves little from one choice to the next, so the search widens from the last one. */
static void choose(rs_risk *risk, const rs_margins *margins, const rs_fleet *fleet)
{
    double allowed = adjusted_target(risk, fleet, margins->boots) * margins->work;
    int misses = 0, meets = PRICE_LEVELS + 1, level = max_i32(risk->price_level, 1);
    float least_unserved = INFINITY;

    for (size_t i = 0; i < RS_ESTIMATES; i++)
        least_unserved = min_f32(least_unserved, risk->unserved[RS_MARGINS - 1][i]);
    /* Load that no fleet could have served uses up at most half of the allowance. */
    allowed = max_f64(allowed - risk->unforeseeable_work, least_unserved + allowed / 2);
    for (int stride = 1; meets - misses > 1; stride *= 2) {
        rs_margin_choice choice;

        if (choose_at_price(risk, margins, level, least_unserved, &choice) > allowed &&
            level < PRICE_LEVELS) {
            misses = level;
            level = min_i32(level + stride, PRICE_LEVELS);
        } else {
            risk->choice = choice;
            meets = risk->price_level = level;
            level = max_i32(level - stride, 1);
        }
        if (level <= misses || level >= meets)
            level = (misses + meets) / 2;
    }
}

/*
 * No fleet was allowed to be ready for a rise past the cap. It still shows that such rises happen,
 * but one alone must not decide the margins, so it counts for at most the allowance so far.
 */
static void record_unserved(rs_risk *risk, const rs_margins *margins)
{
    const rs_margin_step *step = &margins->step;
    float weight = 1;

    if (margins->surprise > 0.5) {
        weight = (float)min_f64(risk->max_unserved * margins->work / step->work, 1);
        risk->unforeseeable_work += step->booting_share * margins->surprise;
    }
    margins->kernels->add_shortfalls(&margins->fleets, weight, risk->unserved);
}

double rs_risk_advance(rs_risk *risk, const rs_margins *margins, const rs_fleet *fleet)
{
    const rs_margin_step *step = &margins->step;
    const rs_margin_choice *choice = &risk->choice;
    double votes[RS_ESTIMATES];

    record_unserved(risk, margins);
    if (margins->fade > 0) {
        margins->kernels->fade_margin_table(risk->unserved, margins->fade);
        risk->unforeseeable_work = risk->unforeseeable_work * margins->fade + RS_TINY;
        risk->unforeseeable = risk->unforeseeable_work / margins->work;
        choose(risk, margins, fleet);
    }
    for (size_t i = 0; i < RS_ESTIMATES; i++)
        votes[i] =
            choice->weight[i] * clamp_f32(step->forecast[i] + choice->margin[i] * step->scale[i],
                                          step->lower, step->upper);

    double servers = rs_sum_in_lanes(votes, RS_ESTIMATES);
    risk->lacks_history = margins->lacks_history && servers < step->lower + 0.5;
    return servers;
}
