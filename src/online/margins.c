#include "online/margins.h"

#include "online/experts.h"

/* Lengths of time, in boots. */
#define RECORD_MEMORY 8000.0
#define SHORT_HISTORY 12.0 /* until then, the margin comes from the highest load so far */

/* No fleet requests more than the larger of these times the peak, or the recent maximum. */
#define CAP_OVER_PEAK 1.2
#define CAP_OVER_RECENT 3.5

/* Added to each scale, so that the margins can always decide which way a count is rounded. */
#define SMALLEST_SCALE 0.1

/* In steps. It bounds what one step at an extreme price can weigh in the records. */
#define SHORTEST_BREAK_EVEN 1e-3

enum { SAMPLES_BETWEEN_FADES = 8, EARLY_SAMPLES = 64 };

/* Margins are close together near 0, and a quarter apart further out: from about -3 to 100. */
#define MARGIN_SPACING 0.23
enum { NEGATIVE_MARGINS = 8 };

static float margin_at(size_t index)
{
    double x = MARGIN_SPACING * ((double)index - NEGATIVE_MARGINS);

    return (float)((rs_exp_minus(x, 0) - rs_exp_minus(-x, 0)) / 2);
}

static double break_even_at(const rs_model *model, size_t step)
{
    double steps = rs_break_even_steps(model, rs_value_at(model->price, step));

    return steps > 0 ? max_f64(steps, SHORTEST_BREAK_EVEN) : 0;
}

rs_margins *rs_margins_new(rs_run *run, const rs_model *model, rs_timing timing,
                           const rs_forecaster *forecaster)
{
    char *memory = rs_run_alloc(run, 1, sizeof(rs_margins) + RS_CACHE_LINE);

    if (!memory)
        return NULL;

    rs_margins *margins = memset(rs_on_cache_line(memory), 0, sizeof *margins);
    double last_step =
        timing.boot_seconds / timing.step_seconds - (double)(forecaster->horizon - 1);

    margins->memory = memory;
    margins->kernels = rs_online_kernels_for(run);
    margins->step.horizon = forecaster->horizon;
    margins->step.booting_share = forecaster->block_steps > 1 ? 1 : (float)min_f64(last_step, 1);
    margins->step.start_cost = (float)(break_even_at(model, 0) / (double)forecaster->block_steps);
    for (size_t i = 0; i < RS_MARGINS; i++)
        margins->fleets.margins[i] = margin_at(i);
    return margins;
}

void rs_margins_free(rs_run *run, rs_margins *margins)
{
    rs_run_free(run, margins ? margins->memory : NULL);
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

static void fade_records(rs_margins *margins, size_t samples)
{
    size_t interval = samples <= EARLY_SAMPLES ? 1 : SAMPLES_BETWEEN_FADES;

    margins->fade = 0;
    if (samples % interval != 0)
        return;
    margins->fade = (float)(1 - (double)interval / (double)margins->step.horizon / RECORD_MEMORY);
    margins->work = margins->work * margins->fade + RS_TINY_FLOAT;
    margins->priced_work = margins->priced_work * margins->fade + RS_TINY_FLOAT;
    margins->kernels->fade_margin_table(margins->fleets.cost, margins->fade);
}

void rs_margins_advance(rs_margins *margins, const rs_forecaster *forecaster, const rs_model *model,
                        size_t step)
{
    rs_margin_step *next = &margins->step;
    double boots = (double)forecaster->samples / (double)next->horizon;
    double cap = max_f64(CAP_OVER_PEAK * forecaster->peak,
                         CAP_OVER_RECENT * forecaster->forecast[RS_MAX_OF_2]);
    double work = forecaster->forecast[RS_LAST_VALUE], upper = rs_model_upper(model, step);
    double cautious =
        boots < SHORT_HISTORY ? ceil(forecaster->peak * (1 + 1 / sqrt(max_f64(boots, 1)))) : 0;

    next->step = forecaster->samples - 1;
    next->work = (float)work;
    next->lower = (float)max_f64(max_f64(model->lower[step], ceil(work)), min_f64(cautious, upper));
    next->upper = max_f32((float)min_f64(cap + 0.5, upper), next->lower);
    /* Prices matter only beside the cost of a start. The first one is merely their unit. */
    next->running_cost =
        next->start_cost > 0 ? (float)(break_even_at(model, 0) / break_even_at(model, step)) : 1;
    make_estimates(forecaster, next);
    margins->kernels->advance_margin_fleets(&margins->fleets, next);

    float *cap_one_boot_ago = &margins->caps[next->step % next->horizon];
    margins->surprise = next->step < next->horizon ? 0 : next->work - *cap_one_boot_ago;
    *cap_one_boot_ago = next->upper;
    margins->boots = boots;
    margins->lacks_history = cautious > 0;
    margins->work += work;
    margins->priced_work += next->running_cost * work;
    fade_records(margins, forecaster->samples);
}

void rs_margins_tape(rs_margins *margins, rs_tape *tape)
{
    void *memory = margins->memory;

    RS_TAPE(tape, *margins);
    margins->memory = memory;
}
