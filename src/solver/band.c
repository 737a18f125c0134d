/*
 * Narrows a non-convex problem to a band that still holds an optimum, in O(T log m).
 *
 * The cost is submodular, so raising marginals can only lower its least optimum, and lowering them
 * can only raise it. Marginals bent into rising ones from above and from below therefore give two
 * convex problems whose least optima enclose ours.
 */
#include "solver/methods.h"

/* Below this many counts a step, another pass costs more than the sweep that it would save. */
enum { WORTHWHILE_WIDTH = 16 };

static double count_states(const rs_model *band)
{
    int64_t states = 0;

    for (size_t step = 0; step < band->steps; step++)
        states += band->most[step] - band->fewest[step];
    return (double)states;
}

static bool tighten(rs_run *run, rs_model *band, rs_envelope side, int32_t *scratch)
{
    if (!rs_bisection_solve(run, band, side, scratch))
        return false;
    memcpy(side == RS_ENVELOPE_BELOW ? band->most : band->fewest, scratch,
           band->steps * sizeof *scratch);
    return true;
}

bool rs_band_narrow(rs_run *run, rs_model *band, int32_t *scratch)
{
    double states = count_states(band), before = INFINITY;

    while (states > WORTHWHILE_WIDTH * (double)band->steps && states < 0.75 * before) {
        if (!tighten(run, band, RS_ENVELOPE_BELOW, scratch) ||
            !tighten(run, band, RS_ENVELOPE_ABOVE, scratch))
            return false;
        if (band->curve.shape == RS_TABLE)
            break; /* its envelopes do not depend on the bounds */
        before = states;
        states = count_states(band);
    }
    return true;
}

bool rs_band_begin(rs_run *run, const rs_model *model, rs_model *band)
{
    *band = *model;
    band->fewest = rs_run_alloc(run, model->steps, 2 * sizeof(int32_t));
    if (!band->fewest)
        return false;
    band->most = band->fewest + model->steps;
    for (size_t step = 0; step < model->steps; step++) {
        band->fewest[step] = model->fewest[step];
        band->most[step] = rs_model_most(model, step);
    }
    return true;
}

void rs_band_free(rs_run *run, rs_model *band)
{
    rs_run_free(run, band->fewest);
}
