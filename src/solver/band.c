/*
 * Narrows the bounds of a problem that is not convex to a band that still holds an optimum, in O(T
 * log m).
 *
 * The total cost is submodular, so raising marginals can only lower the smallest optimal schedule,
 * and lowering them can only raise it. Replacing the marginals by their rising envelopes, from
 * above and from below, gives two convex problems. Their smallest optima enclose ours.
 */
#include "solver/methods.h"

/* Below this many counts a step, another pass costs more than the sweep that it would save. */
enum { MIN_BAND_WIDTH = 16 };

double rs_band_states(const rs_model *band)
{
    int64_t states = 0;

    for (size_t step = 0; step < band->steps; step++)
        states += rs_model_upper(band, step) - band->lower[step];
    return (double)states;
}

static bool tighten(rs_run *run, rs_model *band, rs_envelope side, int32_t *scratch)
{
    if (!rs_bisection_solve(run, band, side, scratch))
        return false;
    memcpy(side == RS_ENVELOPE_BELOW ? band->upper : band->lower, scratch,
           band->steps * sizeof *scratch);
    return true;
}

bool rs_band_narrow(rs_run *run, rs_model *band, int32_t *scratch)
{
    double states = rs_band_states(band), before = INFINITY;

    while (states > MIN_BAND_WIDTH * (double)band->steps && states < 0.75 * before) {
        if (!tighten(run, band, RS_ENVELOPE_BELOW, scratch) ||
            !tighten(run, band, RS_ENVELOPE_ABOVE, scratch))
            return false;
        if (band->curve.shape == RS_TABLE)
            break; /* its envelopes do not depend on the bounds */
        before = states;
        states = rs_band_states(band);
    }
    return true;
}

bool rs_band_begin(rs_run *run, const rs_model *model, rs_model *band)
{
    *band = *model;
    band->lower = rs_run_alloc(run, model->steps, 2 * sizeof(int32_t));
    if (!band->lower)
        return false;
    band->upper = band->lower + model->steps;
    for (size_t step = 0; step < model->steps; step++) {
        band->lower[step] = model->lower[step];
        band->upper[step] = rs_model_upper(model, step);
    }
    return true;
}

void rs_band_free(rs_run *run, rs_model *band)
{
    rs_run_free(run, band->lower);
}

bool rs_band_too_large(rs_run *run, const rs_model *model)
{
    const char *rule =
        model->rules.max_scale_up < RS_MAX_SERVERS ? "max_scale_up" : "max_scale_down";

    rule = model->rules.allowed_servers ? "allowed_servers" : rule;
    if (!rs_rules_limit_rate(&model->rules) && !model->rules.allowed_servers)
        rule = "committed_price";
    return rs_run_fail(
        run, RS_TOO_LARGE, rule, RS_NO_STEP,
        "with %s, an exact answer for so many servers and steps would take too long: "
        "use fewer steps, or count servers in groups with server_multiple",
        rule);
}
