/* A few plain guesses at the highest need within one boot; the one with the least error speaks. */
#include "online/forecast.h"

#include "online/season.h"

enum { SAME, AVERAGE, TREND, FIRST_SEASON, GUESSES = FIRST_SEASON + 2 * RS_SEASONS };

/* In boots. */
#define SMOOTHING 3.0
#define ERROR_MEMORY 200.0

struct forecaster {
    size_t horizon;
    rs_season seasons[RS_SEASONS];
    double average, slope;
    double surplus[RS_SEASONS]; /* the need's recent average above the usual */
    double error[GUESSES];
};

size_t rs_boot_steps(rs_timing timing)
{
    if (timing.boot_seconds == 0)
        return 0;
    return (size_t)rs_max(ceil(timing.boot_seconds / timing.step_seconds * RS_FORGIVENESS), 1);
}

static void make_guesses(struct forecaster *forecaster, size_t step, double need, double *guesses)
{
    double rate = rs_learning_rate(1 / (SMOOTHING * (double)forecaster->horizon), step);
    double change = rate * (need - forecaster->average);

    forecaster->average += change;
    forecaster->slope += step > 0 ? rate * (change - forecaster->slope) : 0;
    guesses[SAME] = need;
    guesses[AVERAGE] = forecaster->average;
    guesses[TREND] = need + forecaster->slope * (double)forecaster->horizon;
    for (size_t i = 0; i < RS_SEASONS; i++) {
        const rs_season *season = &forecaster->seasons[i];
        double *pair = guesses + FIRST_SEASON + 2 * i;

        pair[0] = pair[1] = need;
        if (step >= season->period) {
            double surplus = need - season->usual[step];

            forecaster->surplus[i] += rate * (surplus + 1e-30 - forecaster->surplus[i]);
            pair[0] = season->ahead[step] + surplus;
            pair[1] = season->ahead[step] + forecaster->surplus[i];
        }
    }
}

/* Scores the guesses made one boot ago against what came, and returns the best guesser. */
static size_t score(struct forecaster *forecaster, const double *guesses, double came)
{
    double keep = 1 - 1 / (ERROR_MEMORY * (double)forecaster->horizon);
    size_t best = SAME;

    for (size_t i = 0; i < GUESSES; i++) {
        /* The tiny term keeps a long run of perfect guesses out of slow subnormal numbers. */
        forecaster->error[i] =
            keep * forecaster->error[i] + (guesses[i] - came) * (guesses[i] - came) + 1e-30;
        best = forecaster->error[i] < forecaster->error[best] ? i : best;
    }
    return best;
}

bool rs_forecast_floors(rs_run *run, const rs_model *model, rs_timing timing, int32_t *floors)
{
    struct forecaster forecaster = {.horizon = rs_boot_steps(timing)};
    size_t steps = model->steps, remembered = rs_shorter(forecaster.horizon, steps);
    double(*guesses)[GUESSES] = rs_run_alloc(run, remembered, sizeof *guesses);
    int32_t *peak_from = rs_run_alloc(run, steps + 2 * remembered, sizeof *peak_from);
    bool ready = rs_seasons_learn(run, model->fewest, steps, timing.step_seconds,
                                  forecaster.horizon, forecaster.seasons) &&
                 guesses && peak_from;

    if (ready) {
        memcpy(peak_from, model->fewest, steps * sizeof *peak_from);
        memset(peak_from + steps, 0, 2 * remembered * sizeof *peak_from);
        run->kernels->slide_max(peak_from, steps, remembered);
    }
    for (size_t step = 0, slot = 0; ready && step < steps; step++) {
        size_t best = SAME;

        if (step >= forecaster.horizon)
            best = score(&forecaster, guesses[slot], peak_from[step + 1 - forecaster.horizon]);
        make_guesses(&forecaster, step, model->fewest[step], guesses[slot]);
        floors[step] = (int32_t)rs_clamp(guesses[slot][best] + 0.5, model->fewest[step],
                                         rs_model_most(model, step));
        slot = slot + 1 < remembered ? slot + 1 : 0;
    }
    rs_seasons_free(run, forecaster.seasons);
    rs_run_free(run, guesses);
    rs_run_free(run, peak_from);
    return ready;
}
