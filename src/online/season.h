/* Learns what each time of an hour, day or week usually brings, for live policies and for plans. */
#ifndef RS_ONLINE_SEASON_H
#define RS_ONLINE_SEASON_H

#include "solver/solver.h"

/* The rate for an exponential average that acts as a plain mean until it has `1 / rate` samples. */
static inline double rs_learning_rate(double rate, size_t earlier_samples)
{
    return (double)earlier_samples * rate >= 1 ? rate
                                               : max_f64(rate, 1 / ((double)earlier_samples + 1));
}

static inline void rs_average_in(double *average, double rate, double value)
{
    *average += rate * (value + RS_TINY - *average);
}

/* Running averages for one time of the hour, day or week. */
typedef struct rs_phase {
    double value, peak_ahead, error;
} rs_phase;

typedef struct rs_season {
    size_t period;    /* in samples */
    rs_phase *phases; /* NULL if the season is not used */
    size_t phase, learnt_phase, periods_learnt;
} rs_season;

static inline size_t rs_season_next(const rs_season *season, size_t phase)
{
    return phase + 1 < season->period ? phase + 1 : 0;
}

/* Averages in the next phase. The two rates say how much the latest period counts. */
static inline void rs_season_learn(rs_season *season, double rate, double error_rate, rs_phase seen)
{
    rs_phase *phase = &season->phases[season->learnt_phase];

    rate = rs_learning_rate(rate, season->periods_learnt);
    rs_average_in(&phase->value, rate, seen.value);
    rs_average_in(&phase->peak_ahead, rate, seen.peak_ahead);
    rs_average_in(&phase->error, rs_learning_rate(error_rate, season->periods_learnt), seen.error);
    season->learnt_phase = rs_season_next(season, season->learnt_phase);
    season->periods_learnt += season->learnt_phase == 0;
}

#endif
