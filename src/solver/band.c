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

static double count_states(const rs_model *model)
{
    int64_t states = 0;

    for (size_t step = 0; step < model->steps; step++)
        states += model->most[step] - model->fewest[step];
    return (double)states;
}

static bool tighten(rs_run *run, rs_model *model, rs_envelope side, int32_t *scratch)
{
    if (!rs_bisection_solve(run, model, side, scratch))
        return false;
    memcpy(side == RS_ENVELOPE_BELOW ? model->most : model->fewest, scratch,
           model->steps * sizeof *scratch);
    return true;
}

bool rs_band_narrow(rs_run *run, rs_model *model, int32_t *scratch)
{
    double states = count_states(model), before = INFINITY;

    while (states > WORTHWHILE_WIDTH * (double)model->steps && states < 0.75 * before) {
        if (!tighten(run, model, RS_ENVELOPE_BELOW, scratch) ||
            !tighten(run, model, RS_ENVELOPE_ABOVE, scratch))
            return false;
        if (model->curve.shape == RS_TABLE)
            break; /* its envelopes do not depend on the bounds */
        before = states;
        states = count_states(model);
    }
    return true;
}
