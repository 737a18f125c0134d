#include "online/forecast.h"

#include <assert.h>

/* How long each average remembers, in horizons. */
#define SHORT_MEMORY 2.5
#define MIDDLE_MEMORY 10.0
#define LONG_MEMORY 50.0
#define MEAN_MEMORY 2000.0
#define PEAK_MEMORY 8000.0
#define LATEST_ERROR_MEMORY 3.0
#define RECENT_ERROR_MEMORY 20.0
#define LAG_MEMORY 200.0
#define REGRESSION_MEMORY 1500.0

/* How much the latest hour, day or week counts in a season's averages. */
#define SEASON_RATE 0.3
#define SEASON_ERROR_RATE 0.2

/* A sample whose error is more than this many times the usual counts for less in the blend. */
#define OUTLIER_ERRORS 8.0

enum { SAMPLES_BETWEEN_FITS = 64, EARLY_SAMPLES = 512, EARLY_SAMPLES_BETWEEN_FITS = 16 };

static const size_t window_horizons[RS_MAX_WINDOWS] = {2, 6, 24};

_Static_assert(24 * RS_MAX_SAMPLES_AHEAD < RS_RECENT_SAMPLES &&
                   RS_MAX_SAMPLES_AHEAD < RS_PENDING_SAMPLES,
               "the rings are long enough");

/* The shortest block that fits the horizon in few enough samples, or one that divides a day. */
static size_t choose_block_steps(rs_forecast_settings settings)
{
    size_t shortest = (settings.horizon_steps - 1) / (settings.max_samples - 1) + 1;
    size_t longest = min_size(2 * shortest - 1, shortest + 64);

    for (size_t steps = shortest; settings.step_seconds > 0 && steps <= longest; steps++)
        if (fmod(86400, (double)steps * settings.step_seconds) == 0)
            return steps;
    return shortest;
}

static bool begin_seasons(rs_run *run, rs_forecaster *forecaster, rs_forecast_settings settings)
{
    static const double seconds[RS_SEASONS] = {
        [RS_HOUR] = 3600, [RS_DAY] = 86400, [RS_WEEK] = 7 * 86400};
    double block_steps = (double)forecaster->block_steps;

    for (size_t i = 0; settings.step_seconds > 0 && i < RS_SEASONS; i++) {
        rs_season *season = &forecaster->seasons[i];
        double period = round(seconds[i] / (block_steps * settings.step_seconds));

        /* A season that is longer than the series would never be consulted. */
        if (period < max_f64(2, (double)forecaster->horizon) ||
            period * block_steps >= (double)settings.steps)
            continue;
        season->period = (size_t)period;
        season->phases = rs_run_alloc(run, season->period, sizeof *season->phases);
        if (!season->phases)
            return false;
        memset(season->phases, 0, season->period * sizeof *season->phases);
    }
    return true;
}

rs_forecaster *rs_forecaster_new(rs_run *run, rs_forecast_settings settings)
{
    rs_forecaster *forecaster = rs_run_alloc(run, 1, sizeof *forecaster);

    assert(settings.horizon_steps > 0);
    if (!forecaster)
        return NULL;
    memset(forecaster, 0, sizeof *forecaster);
    forecaster->kernels = rs_online_kernels_for(run);
    forecaster->predicts_error = settings.predicts_error;
    forecaster->block_steps = choose_block_steps(settings);
    /* A forecast is used throughout the next block, so it must reach that much further. */
    forecaster->horizon =
        (settings.horizon_steps + 2 * (forecaster->block_steps - 1)) / forecaster->block_steps;
    forecaster->best_lag = forecaster->horizon + 1;
    assert(forecaster->horizon <= settings.max_samples &&
           settings.max_samples <= RS_MAX_SAMPLES_AHEAD);
    if (begin_seasons(run, forecaster, settings))
        return forecaster;
    rs_forecaster_free(run, forecaster);
    return NULL;
}

void rs_forecaster_free(rs_run *run, rs_forecaster *forecaster)
{
    for (size_t i = 0; forecaster && i < RS_SEASONS; i++)
        rs_run_free(run, forecaster->seasons[i].phases);
    rs_run_free(run, forecaster);
}

static double value_at(const rs_forecaster *forecaster, size_t sample)
{
    return forecaster->values[sample % RS_RECENT_SAMPLES];
}

static double rate_for(const rs_forecaster *forecaster, double memory, size_t earlier_samples)
{
    return rs_learning_rate(1 / (memory * (double)forecaster->horizon), earlier_samples);
}

/* Two running results, so that one comparison need not wait for the last. */
static double highest_of_last(const rs_forecaster *forecaster, size_t count)
{
    size_t now = forecaster->samples;
    double even = value_at(forecaster, now + 1 - count), odd = even;

    for (size_t age = 0; age + 1 < count; age += 2) {
        even = max_f64(even, value_at(forecaster, now - age));
        odd = max_f64(odd, value_at(forecaster, now - age - 1));
    }
    return max_f64(even, odd);
}

/* The sample with the highest value among the last `count`. Later ones win ties. */
static size_t find_max(const rs_forecaster *forecaster, size_t count)
{
    double highest = highest_of_last(forecaster, min_size(count, forecaster->samples + 1));
    size_t sample = forecaster->samples;

    while (value_at(forecaster, sample) < highest)
        sample--;
    return sample;
}

static void update_simple_forecasts(rs_forecaster *forecaster, double value)
{
    double *forecast = forecaster->forecast;
    size_t now = forecaster->samples;

    forecast[RS_LAST_VALUE] = value;
    rs_average_in(&forecast[RS_SHORT_AVERAGE], rate_for(forecaster, SHORT_MEMORY, now), value);
    rs_average_in(&forecaster->middle_average, rate_for(forecaster, MIDDLE_MEMORY, now), value);
    rs_average_in(&forecast[RS_LONG_AVERAGE], rate_for(forecaster, LONG_MEMORY, now), value);
    rs_average_in(&forecaster->mean, rate_for(forecaster, MEAN_MEMORY, now), value);
    rs_average_in(&forecaster->peak, 1 / (PEAK_MEMORY * (double)forecaster->horizon), 0);
    forecaster->peak = max_f64(forecaster->peak, value);
    for (size_t i = 0; i < RS_MAX_WINDOWS; i++) {
        size_t window = window_horizons[i] * forecaster->horizon;
        size_t *highest = &forecaster->window_peaks[i];

        if (value >= forecast[RS_MAX_OF_2 + i])
            *highest = now;
        else if (now - *highest >= window)
            *highest = find_max(forecaster, window);
        forecast[RS_MAX_OF_2 + i] = value_at(forecaster, *highest);
    }
}

/* Scores each short cycle, such as a job every 7 minutes. lag_errors[0] is for the longest. */
static void learn_lags(rs_forecaster *forecaster, size_t sample, double peak_ahead)
{
    size_t longest = forecaster->horizon + RS_LAGS, slot = sample % RS_RECENT_SAMPLES;

    forecaster->peaks_ahead[slot] = forecaster->peaks_ahead[slot + RS_RECENT_SAMPLES] = peak_ahead;
    forecaster->kernels->add_lag_errors(
        &forecaster->peaks_ahead[slot + RS_RECENT_SAMPLES - longest], peak_ahead,
        forecaster->lag_errors);
}

/* Learns from the sample whose horizon has just passed. */
static void learn(rs_forecaster *forecaster)
{
    size_t sample = forecaster->samples - forecaster->horizon;
    const rs_pending *then = &forecaster->pending[sample % RS_PENDING_SAMPLES];
    double actual = highest_of_last(forecaster, forecaster->horizon);
    double long_rate = rate_for(forecaster, MEAN_MEMORY, sample);
    double recent_rate = rate_for(forecaster, RECENT_ERROR_MEMORY, sample);
    double excess = actual - then->forecast[RS_BLEND], error = fabs(excess);

    for (size_t i = 0; i < RS_FORECASTS; i++) {
        rs_average_in(&forecaster->error[i], long_rate, fabs(actual - then->forecast[i]));
        rs_average_in(&forecaster->recent_error[i], recent_rate, fabs(actual - then->forecast[i]));
    }
    rs_average_in(&forecaster->latest_error, rate_for(forecaster, LATEST_ERROR_MEMORY, sample),
                  error);

    rs_phase seen = {.value = then->forecast[RS_LAST_VALUE], .peak_ahead = actual, .error = error};
    for (size_t i = 0; i < RS_SEASONS; i++)
        if (forecaster->seasons[i].phases)
            rs_season_learn(&forecaster->seasons[i], SEASON_RATE, SEASON_ERROR_RATE, seen);
    learn_lags(forecaster, sample, actual);

    double usual = forecaster->error[RS_BLEND];
    rs_regression_add(&forecaster->blend, forecaster->kernels, then->features, actual - seen.value,
                      min_f64(OUTLIER_ERRORS * usual / (error + 1e-30), 1));
    /* Only a forecast that was too low drops load. Doubling it gives the size of a mean error. */
    if (forecaster->predicts_error)
        rs_regression_add(&forecaster->error_model, forecaster->kernels, then->error_features,
                          2 * max_f64(excess, 0), usual / (then->expected_error + usual / 2));
}

static void refit(rs_forecaster *forecaster, size_t interval)
{
    double horizons = (double)interval / (double)forecaster->horizon;
    double horizons_seen = (double)(forecaster->samples + 1) / (double)forecaster->horizon;
    double fade = 1 - horizons / REGRESSION_MEMORY;
    size_t best = 0;

    rs_regression_fit(&forecaster->blend, 3 / horizons_seen, fade);
    if (forecaster->predicts_error)
        rs_regression_fit(&forecaster->error_model, 10 / horizons_seen, fade);
    for (size_t i = 0; i < RS_LAGS; i++)
        best = forecaster->lag_errors[i] <= forecaster->lag_errors[best] ? i : best;
    for (size_t i = 0; i < RS_LAGS; i++)
        rs_average_in(&forecaster->lag_errors[i], horizons / LAG_MEMORY, 0);
    forecaster->best_lag = forecaster->horizon + RS_LAGS - best;
}

/* What this time of the season usually brings, or `unknown` until a whole season has been seen. */
static rs_phase consult_season(rs_forecaster *forecaster, size_t which, rs_phase unknown)
{
    rs_season *season = &forecaster->seasons[which];

    forecaster->usual_now[which] = forecaster->usual_ahead[which] = unknown.value;
    if (!season->phases || forecaster->samples < season->period)
        return unknown;

    rs_phase usual = season->phases[season->phase];
    double highest = 0;

    season->phase = rs_season_next(season, season->phase);
    for (size_t i = 0, phase = season->phase; i < forecaster->horizon; i++) {
        highest = max_f64(highest, season->phases[phase].value);
        phase = rs_season_next(season, phase);
    }
    forecaster->usual_now[which] = usual.value;
    forecaster->usual_ahead[which] = highest;
    return usual;
}

/* Features are differences from the last value, so an untrained blend predicts no change. */
static void predict_peak(rs_forecaster *forecaster, const rs_phase *usual, double *features)
{
    double *forecast = forecaster->forecast, value = forecast[RS_LAST_VALUE], *next = features;
    size_t now = forecaster->samples, lagged = now - forecaster->best_lag;
    bool has_lag = now >= forecaster->best_lag;

    *next++ = value_at(forecaster, now > 0 ? now - 1 : 0) - value;
    *next++ = forecaster->middle_average - value;
    for (size_t i = RS_SHORT_AVERAGE; i <= RS_MAX_OF_24; i++)
        *next++ = forecast[i] - value;
    for (size_t i = 0; i < RS_SEASONS; i++) {
        *next++ = usual[i].peak_ahead - value;
        *next++ = usual[i].value - value;
    }
    *next++ = has_lag ? forecaster->peaks_ahead[lagged % RS_RECENT_SAMPLES] - value : 0;
    *next++ = has_lag ? value_at(forecaster, lagged) - value : 0;
    *next++ = forecast[RS_LONG_AVERAGE] / 10; /* for a bias that grows with the level */
    assert(next == features + RS_FEATURES);

    forecast[RS_DAILY] = usual[RS_DAY].peak_ahead;
    forecast[RS_BLEND] = clamp_f64(value + rs_regression_predict(&forecaster->blend, features), 0,
                                   4 * forecaster->peak);
}

static double predict_error(const rs_forecaster *forecaster, const rs_phase *usual,
                            rs_pending *pending)
{
    const double *forecast = forecaster->forecast;
    double value = forecast[RS_LAST_VALUE], error = forecaster->error[RS_BLEND];
    double *next = pending->error_features; /* those that are left over stay 0 */

    *next++ = error;
    *next++ = error * forecast[RS_BLEND] / (forecaster->mean + 1e-9);
    *next++ = forecaster->recent_error[RS_BLEND];
    *next++ = forecaster->latest_error;
    for (size_t i = 0; i < RS_SEASONS; i++)
        *next++ = usual[i].error;
    *next++ = max_f64(forecast[RS_BLEND] - value, 0);
    *next++ = max_f64(value - forecast[RS_BLEND], 0);
    *next++ = fabs(pending->features[0]);
    *next++ = 0.3 * (forecast[RS_MAX_OF_24] - value);
    *next = 0.3 * max_f64(forecast[RS_DAILY] - value, 0);
    return max_f64(rs_regression_predict(&forecaster->error_model, pending->error_features),
                   error / 4);
}

static void add_sample(rs_forecaster *forecaster, double value)
{
    size_t now = forecaster->samples;
    size_t interval = now < EARLY_SAMPLES ? EARLY_SAMPLES_BETWEEN_FITS : SAMPLES_BETWEEN_FITS;
    rs_pending *pending = &forecaster->pending[now % RS_PENDING_SAMPLES];
    rs_phase usual[RS_SEASONS];

    forecaster->values[now % RS_RECENT_SAMPLES] = value;
    update_simple_forecasts(forecaster, value);
    if (now >= forecaster->horizon)
        learn(forecaster);
    if (now > 0 && now % interval == 0)
        refit(forecaster, interval);

    rs_phase unknown = {.value = value, .peak_ahead = value, .error = forecaster->error[RS_BLEND]};
    for (size_t i = 0; i < RS_SEASONS; i++)
        usual[i] = consult_season(forecaster, i, unknown);
    predict_peak(forecaster, usual, pending->features);
    forecaster->expected_error = forecaster->predicts_error
                                     ? predict_error(forecaster, usual, pending)
                                     : forecaster->recent_error[RS_BLEND];
    memcpy(pending->forecast, forecaster->forecast, sizeof pending->forecast);
    pending->expected_error = forecaster->expected_error;
    forecaster->samples++;
}

bool rs_forecaster_add(rs_forecaster *forecaster, double value)
{
    forecaster->block_max = max_f64(forecaster->block_max, value);
    /* The first step is a sample by itself, so that there is always a forecast. */
    if (++forecaster->steps_in_block < forecaster->block_steps && forecaster->samples > 0)
        return false;
    add_sample(forecaster, forecaster->block_max);
    forecaster->steps_in_block = 0;
    forecaster->block_max = 0;
    return true;
}

double rs_forecaster_best(const rs_forecaster *forecaster)
{
    size_t best = RS_LAST_VALUE;

    for (size_t i = 0; i < RS_FORECASTS; i++)
        best = forecaster->error[i] < forecaster->error[best] ? i : best;
    return forecaster->forecast[best];
}

void rs_forecaster_tape(rs_forecaster *forecaster, rs_tape *tape)
{
    rs_phase *phases[RS_SEASONS];

    for (size_t i = 0; i < RS_SEASONS; i++) {
        phases[i] = forecaster->seasons[i].phases;
        rs_tape_shape(tape, forecaster->seasons[i].period);
        rs_tape_bytes(tape, phases[i], forecaster->seasons[i].period * sizeof *phases[i]);
    }
    RS_TAPE(tape, *forecaster);
    for (size_t i = 0; i < RS_SEASONS; i++)
        forecaster->seasons[i].phases = phases[i];
}
