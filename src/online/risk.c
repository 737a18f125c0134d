#include "online/risk.h"

#include <assert.h>

#include "online/experts.h"

/* We aim at this share of the target, which leaves a reserve for a surprise near the end. */
#define AIM 0.85

/*
 * The aim is scaled within these limits, to make up for what the real fleet has dropped. Without
 * the lower one, a single spike that nobody could have served would buy far too much for days.
 */
#define TIGHTEST 0.5
#define LOOSEST 1.2

/* Lengths of time, in boots. */
#define RECORD_MEMORY 8000.0
#define SHORT_HISTORY 12.0 /* until then, the margin comes from the highest load so far */
#define SHORTEST_REPAYMENT 200.0

/*
 * A short record has not seen the rare rises that a small target is about. One of this many boots,
 * divided by the target, is trusted with half of the aim.
 */
#define DOUBTFUL_HISTORY 0.4

/* A surplus or a debt is spread over this many times the history so far. */
#define REPAYMENT_LENGTH 1.5

/* No fleet requests more than the larger of these times the peak, or the recent maximum. */
#define CAP_OVER_PEAK 1.2
#define CAP_OVER_RECENT 3.5

/* Every fleet costs about as much as the load itself, so losses are compared above this share. */
#define BASE_COST 0.95

/* Added to each scale, so that the margins can always decide which way a count is rounded. */
#define SMALLEST_SCALE 0.1

/* The price is a power of two between these. Its unit is the cost of carrying the same load. */
#define LOWEST_LOG_PRICE (-2.0)
#define HIGHEST_LOG_PRICE 24.0

/* In steps. It bounds what one step at an extreme price can weigh in the records. */
#define SHORTEST_BREAK_EVEN 1e-3

enum { PRICE_BISECTIONS = 12, SAMPLES_BETWEEN_CHOICES = 8, EARLY_SAMPLES = 64 };

/* Margins are close together near 0, and a quarter apart further out: from about -3 to 100. */
static float margin_at(size_t index)
{
    double x = 0.23 * ((double)index - 8);

    return (float)((rs_exp_minus(x, 0) - rs_exp_minus(-x, 0)) / 2);
}

static double break_even_at(const rs_model *model, size_t step)
{
    double steps = rs_break_even_steps(model, rs_value_at(model->price, step));

    return steps > 0 ? max_f64(steps, SHORTEST_BREAK_EVEN) : 0;
}

rs_risk *rs_risk_new(rs_run *run, const rs_model *model, rs_timing timing, double max_unserved,
                     const rs_forecaster *forecaster)
{
    char *memory = rs_run_alloc(run, 1, sizeof(rs_risk) + RS_CACHE_LINE);

    if (!memory)
        return NULL;

    rs_risk *risk = memset(memory + -(uintptr_t)memory % RS_CACHE_LINE, 0, sizeof *risk);
    double last_step =
        timing.boot_seconds / timing.step_seconds - (double)(forecaster->horizon - 1);

    risk->memory = memory;
    risk->forecaster = forecaster;
    risk->kernels = rs_online_kernels_for(run);
    risk->max_unserved = max_unserved;
    risk->step.horizon = forecaster->horizon;
    risk->step.booting_share = forecaster->block_steps > 1 ? 1 : (float)min_f64(last_step, 1);
    risk->step.start_cost = (float)(break_even_at(model, 0) / (double)forecaster->block_steps);
    for (size_t i = 0; i < RS_MARGINS; i++)
        risk->fleets.margins[i] = margin_at(i);
    return risk;
}

void rs_risk_free(rs_run *run, rs_risk *risk)
{
    rs_run_free(run, risk ? risk->memory : NULL);
}

static void make_estimates(const rs_forecaster *forecaster, rs_margin_step *step)
{
    const double *forecast = forecaster->forecast, *error = forecaster->error;
    const double *recent = forecaster->recent_error;
    double blend = forecast[RS_BLEND], expected = forecaster->expected_error;
    double per_mean = 1 / (forecaster->mean + 1e-9);
    double relative[RS_FORECASTS]; /* errors that grow in proportion to the forecast */

    for (size_t i = 0; i < RS_FORECASTS; i++)
        relative[i] = error[i] * forecast[i] * per_mean;

    const double estimates[RS_ESTIMATES][2] = {
        {blend, error[RS_BLEND]},
        {blend, relative[RS_BLEND]},
        {blend, 0.8 * recent[RS_BLEND] + 0.2 * error[RS_BLEND]},
        {blend, expected},
        {blend, (expected + error[RS_BLEND]) / 2},
        {blend, (expected + recent[RS_BLEND]) / 2},
        {blend, 0.03 * forecaster->peak},
        {forecast[RS_LAST_VALUE], relative[RS_LAST_VALUE]},
        {forecast[RS_SHORT_AVERAGE], sqrt(error[RS_SHORT_AVERAGE] * relative[RS_SHORT_AVERAGE])},
        {forecast[RS_LONG_AVERAGE], 0.8 * recent[RS_LONG_AVERAGE] + 0.2 * error[RS_LONG_AVERAGE]},
        {forecast[RS_MAX_OF_2], error[RS_MAX_OF_2]},
        {forecast[RS_MAX_OF_2], relative[RS_MAX_OF_2]},
        {forecast[RS_MAX_OF_6], relative[RS_MAX_OF_6]},
        {forecast[RS_MAX_OF_24], relative[RS_MAX_OF_24]},
        {forecast[RS_DAILY], relative[RS_DAILY]},
        {0, 0.03 * forecaster->peak}, /* a fixed fleet */
    };
    for (size_t i = 0; i < RS_ESTIMATES; i++) {
        step->forecast[i] = (float)estimates[i][0];
        step->scale[i] = (float)(estimates[i][1] + SMALLEST_SCALE);
    }
}

/* Fades the records, and returns the least that any fleet has dropped. */
static float fade_records(rs_risk *risk, double boots)
{
    float fade = (float)(1 - boots / RECORD_MEMORY), least = INFINITY;

    risk->work = risk->work * fade + 1e-20; /* the tiny terms avoid slow subnormal numbers */
    risk->priced_work = risk->priced_work * fade + 1e-20;
    risk->unforeseeable_work = risk->unforeseeable_work * fade + 1e-100;
    for (size_t margin = 0; margin < RS_MARGINS; margin++) {
        for (size_t i = 0; i < RS_ESTIMATES; i++) {
            risk->fleets.cost[margin][i] = risk->fleets.cost[margin][i] * fade + 1e-20F;
            risk->fleets.unserved[margin][i] = risk->fleets.unserved[margin][i] * fade + 1e-30F;
        }
    }
    for (size_t i = 0; i < RS_ESTIMATES; i++)
        least = min_f32(least, risk->fleets.unserved[RS_MARGINS - 1][i]);
    return least;
}

/* The share of load that the chosen fleets should have dropped. */
static double adjusted_target(const rs_risk *risk, const rs_fleet *fleet, double boots)
{
    double aim = AIM * risk->max_unserved, allowed = aim * fleet->work;
    double debt = fleet->unserved_work - fleet->work_over_fleet - allowed;
    double repayment = (REPAYMENT_LENGTH + SHORTEST_REPAYMENT / boots) * allowed + 1e-300;

    return aim * clamp_f64(1 - debt / repayment, TIGHTEST, LOOSEST) * boots /
           (boots + DOUBTFUL_HISTORY / risk->max_unserved);
}

/* Sets the margins and weights for this price, and returns what they would have dropped. */
static double choose_at_price(rs_risk *risk, double log_price, float least_unserved, double boots)
{
    double price = rs_exp_minus(log_price * RS_LN2, 0) * (risk->priced_work / risk->work);
    rs_margin_choice choice;
    float least = INFINITY, total = 0, unserved = 0;

    risk->kernels->choose_margins(&risk->fleets, (float)price,
                                  (float)(BASE_COST * risk->priced_work), least_unserved, &choice);
    for (size_t i = 0; i < RS_ESTIMATES; i++)
        least = min_f32(least, choice.loss[i]);

    /* A short record says little about which estimate is best, so more of them share the weight. */
    float sharpness = 1 / ((float)(0.05 + 1 / sqrt(boots)) * max_f32(least, 1e-6F));
    for (size_t i = 0; i < RS_ESTIMATES; i++)
        risk->weight[i] = rs_soft_weight((choice.loss[i] - least) * sharpness);
    for (size_t i = 0; i < RS_ESTIMATES; i++) {
        total += risk->weight[i];
        unserved += risk->weight[i] * choice.unserved[i];
    }
    assert(total >= 1);
    for (size_t i = 0; i < RS_ESTIMATES; i++)
        risk->weight[i] /= total;
    memcpy(risk->margin, choice.margin, sizeof risk->margin);
    return unserved / total;
}

static void choose(rs_risk *risk, const rs_fleet *fleet, double boots, size_t interval)
{
    float least_unserved = fade_records(risk, (double)interval / (double)risk->step.horizon);
    double allowed = adjusted_target(risk, fleet, boots) * risk->work;
    double low = LOWEST_LOG_PRICE, high = HIGHEST_LOG_PRICE;

    /* Load that no fleet could have served uses up at most half of the allowance. */
    allowed = max_f64(allowed - risk->unforeseeable_work, least_unserved + allowed / 2);
    for (int i = 0; i < PRICE_BISECTIONS; i++) {
        double middle = (low + high) / 2;

        if (choose_at_price(risk, middle, least_unserved, boots) > allowed)
            low = middle;
        else
            high = middle;
    }
    choose_at_price(risk, high, least_unserved, boots);
    risk->unforeseeable = risk->unforeseeable_work / risk->work;
}

/*
 * No fleet was allowed to be ready for a rise past the cap. It still shows that such rises happen,
 * but one alone must not decide the margins, so it counts for at most the allowance so far.
 */
static void weigh_step(rs_risk *risk, rs_margin_step *step)
{
    float *cap_one_boot_ago = &risk->caps[step->step % step->horizon];
    double excess = step->step < step->horizon ? 0 : step->work - *cap_one_boot_ago;

    step->weight = 1;
    if (excess > 0.5) {
        double most = risk->max_unserved * (risk->work + step->work);

        step->weight = (float)min_f64(most / step->work, 1);
        risk->unforeseeable_work += step->booting_share * excess;
    }
    *cap_one_boot_ago = step->upper;
}

double rs_risk_advance(rs_risk *risk, const rs_fleet *fleet)
{
    const rs_forecaster *forecaster = risk->forecaster;
    const rs_model *model = fleet->model;
    rs_margin_step *step = &risk->step;
    double boots = (double)forecaster->samples / (double)step->horizon, servers = 0;
    double cap = max_f64(CAP_OVER_PEAK * forecaster->peak,
                         CAP_OVER_RECENT * forecaster->forecast[RS_MAX_OF_2]);
    double work = forecaster->forecast[RS_LAST_VALUE];
    double cautious =
        boots < SHORT_HISTORY ? ceil(forecaster->peak * (1 + 1 / sqrt(max_f64(boots, 1)))) : 0;
    double upper = rs_model_upper(model, fleet->step);
    size_t interval = forecaster->samples <= EARLY_SAMPLES ? 1 : SAMPLES_BETWEEN_CHOICES;

    step->step = forecaster->samples - 1;
    step->work = (float)work;
    step->lower =
        (float)max_f64(max_f64(model->lower[fleet->step], ceil(work)), min_f64(cautious, upper));
    step->upper = max_f32((float)min_f64(cap + 0.5, upper), step->lower);
    /* Prices matter only beside the cost of a start. The first one is merely their unit. */
    step->running_cost = step->start_cost > 0
                             ? (float)(break_even_at(model, 0) / break_even_at(model, fleet->step))
                             : 1;
    weigh_step(risk, step);
    make_estimates(forecaster, step);
    risk->kernels->advance_margin_fleets(&risk->fleets, step);
    risk->work += work;
    risk->priced_work += step->running_cost * work;
    if (forecaster->samples % interval == 0)
        choose(risk, fleet, boots, interval);

    for (size_t i = 0; i < RS_ESTIMATES; i++)
        servers += risk->weight[i] * clamp_f32(step->forecast[i] + risk->margin[i] * step->scale[i],
                                               step->lower, step->upper);

    risk->lacks_history = cautious > 0 && servers < step->lower + 0.5;
    return servers;
}
