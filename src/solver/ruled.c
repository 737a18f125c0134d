/*
 * Chooses a method for a model with rules. spare_servers and the delay are only bounds, and a
 * multiple is the same problem with larger servers. For limits on the rate, the optimum without
 * them is tried first, because it often obeys them already.
 */
#include "solver/methods.h"

enum { MAX_NARROWING_ROUNDS = 20 };

/* Mean widths of a band, in counts: one that is not worth narrowing, and the most for slopes. */
enum { NARROW_CONVEX_BAND = 600, NARROW_BAND = 32, WIDEST_FOR_SLOPES = 5000 };

/*
 * Raises the optimum without limits until it obeys them, and solves again above that, until nothing
 * changes. The cost is submodular, so some optimum with the limits lies under the result. The same
 * works downwards.
 */
static bool narrow(rs_run *run, const rs_model *model, bool from_above, rs_model *band,
                   int32_t *servers)
{
    size_t steps = model->steps;
    const char *method;
    rs_model side;

    if (rs_band_begin(run, model, &side)) {
        for (int round = 0;
             round < MAX_NARROWING_ROUNDS && rs_exact_solve(run, &side, servers, &method);
             round++) {
            if (rs_rules_rate_holds(&model->rules, servers, steps)) {
                memcpy(from_above ? band->upper : band->lower, servers, steps * sizeof *servers);
                break;
            }
            (from_above ? rs_rules_raise_ramps : rs_rules_lower_ramps)(&model->rules, servers,
                                                                       steps);
            memcpy(from_above ? side.lower : side.upper, servers, steps * sizeof *servers);
        }
    }
    rs_band_free(run, &side);
    return run->status == RS_OK;
}

static bool solve_band(rs_run *run, const rs_model *band, int32_t *servers, const char **method)
{
    if (!rs_model_is_convex(band)) {
        *method = "path";
        return rs_path_solve(run, band, servers);
    }

    int32_t widest = 0;
    for (size_t step = 0; step < band->steps; step++)
        widest = max_i32(widest, band->upper[step] - band->lower[step]);
    if (rs_band_states(band) > WIDEST_FOR_SLOPES * (double)band->steps ||
        widest > 100 * WIDEST_FOR_SLOPES) {
        *method = "descent";
        return rs_descent_solve(run, band, servers);
    }
    *method = "slopes";
    return rs_slopes_solve(run, band, servers);
}

static bool solve_with_rate(rs_run *run, const rs_model *model, int32_t *servers,
                            const char **method)
{
    if (!rs_exact_solve(run, model, servers, method))
        return false;
    if (!rs_rules_limit_rate(&model->rules) ||
        rs_rules_rate_holds(&model->rules, servers, model->steps))
        return true;

    double narrow_enough =
        (rs_model_is_convex(model) ? NARROW_CONVEX_BAND : NARROW_BAND) * (double)model->steps;
    rs_model band;
    bool solved =
        rs_band_begin(run, model, &band) &&
        (rs_band_states(&band) <= narrow_enough || narrow(run, model, true, &band, servers)) &&
        (rs_band_states(&band) <= narrow_enough || narrow(run, model, false, &band, servers)) &&
        solve_band(run, &band, servers, method);
    rs_band_free(run, &band);
    return solved;
}

/*
 * Solves in groups of server_multiple, which divides every cost by that. The first step runs from
 * `fewest` to `most` groups, after `initial` of them.
 */
static bool solve_in_groups(rs_run *run, const rs_model *model, int32_t initial, int32_t fewest,
                            int32_t most, int32_t *servers, const char **method)
{
    int32_t size = model->rules.server_multiple;
    rs_model groups;

    if (rs_band_begin(run, model, &groups)) {
        groups.server_capacity *= size;
        groups.largest_fleet /= size;
        groups.initial_servers = initial;
        groups.rules = (rs_rules)RS_RULES_INIT;
        if (rs_rules_limit_rate(&model->rules)) {
            groups.rules.max_scale_up = model->rules.max_scale_up / size;
            groups.rules.max_scale_down = model->rules.max_scale_down / size;
        }
        for (size_t step = 0; step < model->steps; step++) {
            groups.lower[step] /= size;
            groups.upper[step] /= size;
        }
        groups.lower[0] = fewest;
        groups.upper[0] = most;
        rs_rules_raise_ramps(&groups.rules, groups.lower, model->steps);
        rs_rules_lower_ramps(&groups.rules, groups.upper, model->steps);
        for (size_t step = solve_with_rate(run, &groups, servers, method) ? model->steps : 0;
             step-- > 0;)
            servers[step] *= size;
    }
    rs_band_free(run, &groups);
    return run->status == RS_OK;
}

/* An initial fleet between two multiples makes the next group cheaper, so both are tried. */
static bool solve_multiples(rs_run *run, const rs_model *model, int32_t *servers,
                            const char **method)
{
    int32_t size = model->rules.server_multiple, whole = model->initial_servers / size;
    int32_t fewest = model->lower[0] / size, most = rs_model_upper(model, 0) / size;

    if (model->initial_servers % size == 0 || whole < fewest || whole >= most)
        return solve_in_groups(run, model, whole, fewest, most, servers, method);

    int32_t *above = rs_run_alloc(run, model->steps, sizeof *above);
    rs_result below_result = {0}, above_result = {0};
    if (above && solve_in_groups(run, model, whole, fewest, whole, servers, method) &&
        solve_in_groups(run, model, whole, whole + 1, most, above, method) &&
        rs_model_cost(run, model, servers, &below_result) &&
        rs_model_cost(run, model, above, &above_result) &&
        above_result.cost.total < below_result.cost.total)
        memcpy(servers, above, model->steps * sizeof *servers);
    rs_run_free(run, above);
    return run->status == RS_OK;
}

bool rs_ruled_solve(rs_run *run, const rs_model *model, int32_t *servers, const char **method)
{
    if (model->rules.allowed_servers) {
        *method = "path";
        return rs_path_solve(run, model, servers);
    }
    if (model->rules.server_multiple > 1)
        return solve_multiples(run, model, servers, method);
    return solve_with_rate(run, model, servers, method);
}
