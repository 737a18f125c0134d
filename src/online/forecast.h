/*
 * Forecasts the highest value of a series over its next few steps, and how wrong that may be.
 *
 * The length of that window is the horizon, and the other lengths of time here are multiples of it.
 * So that a long horizon takes no more work than a short one, steps are joined into blocks, and
 * each block's highest value is one sample. No forecast depends on a later step.
 */
#ifndef RS_ONLINE_FORECAST_H
#define RS_ONLINE_FORECAST_H

#include "online/regression.h"
#include "online/season.h"
#include "online/tape.h"

typedef enum rs_forecast {
    RS_LAST_VALUE,
    RS_SHORT_AVERAGE,
    RS_LONG_AVERAGE,
    RS_MAX_OF_2, /* the highest value in the last 2 horizons */
    RS_MAX_OF_6,
    RS_MAX_OF_24,
    RS_DAILY, /* what this time of day usually brings */
    RS_BLEND, /* a least-squares blend of those, and of hourly, weekly and other cycles */
    RS_FORECASTS
} rs_forecast;

enum { RS_HOUR, RS_DAY, RS_WEEK, RS_SEASONS };
enum {
    RS_MAX_SAMPLES_AHEAD = 17,
    RS_RECENT_SAMPLES = 512,
    RS_PENDING_SAMPLES = 32,
    RS_MAX_WINDOWS = 3
};

/* What was known at a sample, kept until its horizon has passed and it can be learnt from. */
typedef struct rs_pending {
    double forecast[RS_FORECASTS];
    double features[RS_FEATURES], error_features[RS_FEATURES];
    double expected_error;
} rs_pending;

typedef struct rs_forecaster {
    /* The results. Errors are mean distances from what came. */
    double forecast[RS_FORECASTS];
    double error[RS_FORECASTS];        /* in the long run */
    double recent_error[RS_FORECASTS]; /* over about 20 horizons */
    double expected_error;             /* of this RS_BLEND, given the time and the recent past */
    double usual_now[RS_SEASONS];      /* the usual value at this time of the hour, day and week */
    double usual_ahead[RS_SEASONS];    /* the highest usual value within the horizon */
    double mean, peak;                 /* of the series, fading slowly */

    size_t block_steps, horizon; /* the horizon is in samples */
    size_t samples;

    /* The working state. */
    const rs_online_kernels *kernels;
    bool predicts_error;
    size_t steps_in_block;
    double block_max, middle_average, latest_error;
    double values[RS_RECENT_SAMPLES];          /* a ring */
    double peaks_ahead[2 * RS_RECENT_SAMPLES]; /* a ring, stored twice so that runs do not wrap */
    size_t window_peaks[RS_MAX_WINDOWS];       /* where each window's highest value is */
    double lag_errors[RS_LAGS];
    size_t best_lag;
    rs_season seasons[RS_SEASONS];
    rs_pending pending[RS_PENDING_SAMPLES];
    rs_regression blend, error_model;
} rs_forecaster;

typedef struct rs_forecast_settings {
    size_t horizon_steps; /* at least 1 */
    size_t max_samples;   /* in a horizon: from 2 to RS_MAX_SAMPLES_AHEAD */
    size_t steps;         /* the most that will be added */
    double step_seconds;  /* 0 if unknown */
    bool predicts_error;  /* otherwise expected_error is just the recent error */
} rs_forecast_settings;

/* Returns NULL after a failure. rs_forecaster_free takes NULL. */
rs_forecaster *rs_forecaster_new(rs_run *run, rs_forecast_settings settings);
void rs_forecaster_free(rs_run *run, rs_forecaster *forecaster);

/* Adds the next step. Returns true if that completed a sample, and so changed the results. */
bool rs_forecaster_add(rs_forecaster *forecaster, double value);

/* The forecast that has been most accurate in the long run. */
double rs_forecaster_best(const rs_forecaster *forecaster);

void rs_forecaster_tape(rs_forecaster *forecaster, rs_tape *tape);

#endif
