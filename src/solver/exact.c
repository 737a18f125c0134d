/* Chooses the exact method for a model's costs. */
#include "solver/methods.h"

bool rs_exact_solve(rs_run *run, const rs_model *model, int32_t *servers, const char **method)
{
    if (rs_model_is_linear(model) && model->lowest_price >= 0) {
        *method = "linear";
        return rs_linear_solve(run, model, servers);
    }
    if (rs_model_is_convex(model)) {
        *method = "bisection";
        return rs_bisection_solve(run, model, RS_NO_ENVELOPE, servers);
    }
    *method = "sweep";
    rs_model band;
    bool solved = rs_band_begin(run, model, &band) && rs_band_narrow(run, &band, servers) &&
                  rs_sweep_solve(run, &band, servers);
    rs_band_free(run, &band);
    return solved;
}
