/* The methods. Each writes a count for every step of a model that has at least one. */
#ifndef RS_SOLVER_METHODS_H
#define RS_SOLVER_METHODS_H

#include "solver/model.h"

/* Exact for a linear model with no negative price. */
bool rs_linear_solve(rs_run *run, const rs_model *model, int32_t *servers);

/* Exact for a convex model. With an envelope, exact for the convex model that it makes. */
bool rs_bisection_solve(rs_run *run, const rs_model *model, rs_envelope side, int32_t *servers);

/* A band is a copy of a model with bounds of its own. Free it even after a failure. */
bool rs_band_begin(rs_run *run, const rs_model *model, rs_model *band);
void rs_band_free(rs_run *run, rs_model *band);

/* Tightens the band around an optimum. Overwrites `scratch`, a count for each step. */
bool rs_band_narrow(rs_run *run, rs_model *band, int32_t *scratch);

/* Exact for any band, whose bounds it overwrites. */
bool rs_sweep_solve(rs_run *run, rs_model *band, int32_t *servers);

/* Whether a sweep must visit every count, and not just the corners of a table. */
ALWAYS_INLINE bool rs_sweep_is_dense(const rs_model *model)
{
    return model->curve.shape != RS_TABLE || model->curve.delay > 0;
}

/* Exact for any model, but it ignores the limits on the rate and on which counts may run. */
bool rs_exact_solve(rs_run *run, const rs_model *model, int32_t *servers, const char **method);

/* Exact for any model, with all of its rules. */
bool rs_ruled_solve(rs_run *run, const rs_model *model, int32_t *servers, const char **method);

/*
 * These three obey limits on the rate, and need bounds that do. The first two are for a convex
 * model, with a narrow and a wide band. The last is for any, and keeps to allowed_servers.
 */
bool rs_slopes_solve(rs_run *run, const rs_model *band, int32_t *servers);
bool rs_descent_solve(rs_run *run, const rs_model *band, int32_t *servers);
bool rs_path_solve(rs_run *run, const rs_model *band, int32_t *servers);

/* How many counts above the lower bound a model allows, over all of its steps. */
double rs_band_states(const rs_model *band);

/* Fails with RS_TOO_LARGE, blaming a rule. */
bool rs_band_too_large(rs_run *run, const rs_model *model);

/* The best schedule on powers of two. */
bool rs_approx_solve(rs_run *run, const rs_model *model, int32_t *servers);

/* Powers of two cannot follow every rule. Fails, naming the first such one. */
bool rs_approx_check_rules(rs_run *run, const rs_rules *rules);

/* Says why that schedule might cost over 4 times the optimum. NULL if the bound is proven. */
const char *rs_approx_unproven_reason(const rs_model *model);

#endif
