#include "solver/bounds.h"

#include "solver/feasibility.h"
#include "solver/validate.h"

/* Unlike the model's counts, this may be more than an int32_t holds. */
static double need_at(const rs_run *run, const rs_problem *problem, size_t step)
{
    int32_t need;

    run->kernels->needs(problem, step, 1, &need);
    if (need < INT32_MAX)
        return need;
    return ceil(problem->load[step] / problem->server_capacity / problem->max_utilization);
}

static bool refuse_overload(rs_run *run, const rs_problem *problem, const rs_model *model,
                            size_t step)
{
    double need = need_at(run, problem, step);
    size_t peak = 0;

    if (!isfinite(need))
        return rs_run_fail(run, RS_OVERFLOW, "load", step,
                           "at step %zu load over server_capacity overflows: raise server_capacity",
                           step);
    for (size_t other = 1; other < problem->steps; other++)
        if (problem->load[other] > problem->load[peak] && isfinite(problem->load[other]))
            peak = other;
    return rs_run_fail(
        run, RS_INFEASIBLE, "max_servers", step,
        "step %zu needs %.12g server%s but max_servers is %d%s, and the peak, at step %zu, needs "
        "%.12g: raise max_servers or server_capacity, or set on_overload to saturate",
        step, need, need == 1 ? "" : "s", rs_model_upper(model, step),
        model->curve.delay > 0 ? " (delay_cost keeps utilisation below 1)" : "", peak,
        need_at(run, problem, peak));
}

/* Cuts a step's load, and its need, to what the step's upper bound carries. */
static bool cut_load(rs_run *run, const rs_problem *problem, rs_model *model, size_t step)
{
    bool full_is_infinite = model->curve.delay > 0 && problem->max_utilization == 1;
    double utilization = full_is_infinite ? RS_SATURATED_UTILIZATION : problem->max_utilization;

    if (!model->cut) {
        model->cut = rs_run_alloc(run, model->steps, sizeof *model->cut);
        if (!model->cut)
            return false;
        model->load = memcpy(model->cut, problem->load, model->steps * sizeof *model->cut);
        model->first_overloaded_step = step;
    }
    model->need[step] = rs_model_upper(model, step);
    model->cut[step] = model->need[step] * utilization * problem->server_capacity;
    model->cut_load += problem->load[step] - model->cut[step];
    model->overloaded_steps++;
    return true;
}

/* Brings one step's need within its bounds, or says why it cannot be. */
static bool bound_step(rs_run *run, const rs_problem *problem, rs_model *model, size_t step)
{
    rs_range range = rs_limits_bounds(&model->limits, step);

    if (model->upper)
        model->upper[step] = range.most;
    if (range.fewest > range.most)
        return rs_run_fail(run, RS_INFEASIBLE, "min_servers", step,
                           "at step %zu min_servers is %d but max_servers is %d: lower the first "
                           "or raise the second",
                           step, range.fewest, range.most);
    if (model->need[step] > range.most) {
        if (!problem->saturate)
            return refuse_overload(run, problem, model, step);
        if (!cut_load(run, problem, model, step))
            return false;
    }
    model->peak_need = max_i32(model->peak_need, model->need[step]);
    model->lower[step] = max_i32(model->need[step], range.fewest);
    return true;
}

/* Without rules, each block is bounded while its needs are still in the cache. */
static bool bound_block(rs_run *run, const rs_problem *problem, rs_model *model, size_t first,
                        size_t count)
{
    const int32_t *need = model->need + first;
    int32_t *lower = model->lower + first, lowest_need, peak_need;
    rs_range range = rs_limits_bounds(&model->limits, first);

    run->kernels->min_max(need, count, &lowest_need, &peak_need);
    if (!rs_limits_are_plain(&model->limits) || max_i32(peak_need, range.fewest) > range.most) {
        for (size_t step = first; step < first + count; step++)
            if (!bound_step(run, problem, model, step))
                return false;
        return true;
    }
    for (size_t i = 0; lower != need && i < count; i++)
        lower[i] = max_i32(need[i], range.fewest);
    model->peak_need = max_i32(model->peak_need, peak_need);
    return true;
}

static bool bound_by_rules(rs_run *run, const rs_problem *problem, rs_model *model)
{
    const rs_limits limits = model->limits; /* a copy, which the counts cannot overlap */
    const rs_rules *rules = &limits.rules;
    int32_t peak = 0;

    model->largest_fleet = rs_rules_round_down(rules, model->largest_fleet);
    if (model->upper)
        rs_limits_greatest(&limits, rs_count_before_start(problem), model->steps, model->upper);
    for (size_t step = 0; step < model->steps; step++) {
        int32_t upper = rs_model_upper(model, step);

        if (model->need[step] > upper && !cut_load(run, problem, model, step))
            return false;

        int32_t for_load = max_i32(model->need[step], limits.reserve ? limits.reserve[step] : 0);
        peak = max_i32(peak, min_i32(for_load, upper));
        model->lower[step] =
            min_i32(rs_limits_nearest(&limits, step, RS_NO_COUNT, for_load), upper);
    }
    model->peak_need = rs_rules_round_up(rules, peak);
    if (!rs_rules_limit_rate(rules))
        return true;
    model->lower[0] =
        max_i32(model->lower[0], rs_rules_round_up(rules, (int64_t)problem->initial_servers -
                                                              rules->max_scale_down));
    rs_rules_raise_ramps(rules, model->lower, model->steps);
    return true;
}

/* An array that would only repeat another is left out. */
static bool allocate(rs_run *run, const rs_problem *problem, bool upper_varies, rs_model *model)
{
    bool lower_is_need = rs_limits_are_plain(&model->limits) && problem->min_servers.value == 0 &&
                         !problem->saturate;
    size_t arrays = (lower_is_need ? 1U : 2U) + upper_varies;

    model->need = rs_run_alloc(run, model->steps, arrays * sizeof *model->need);
    if (!model->need)
        return false;
    model->lower = lower_is_need ? model->need : model->need + model->steps;
    model->upper = upper_varies ? model->lower + model->steps : NULL;
    return true;
}

bool rs_bounds_set(rs_run *run, const rs_problem *problem, bool cap_varies, rs_model *model)
{
    bool has_rules = model->steps > 0 && rs_rules_any(&problem->rules);
    bool starts_below_cap =
        problem->initial_servers > 0 &&
        (int64_t)problem->initial_servers + problem->rules.max_scale_up < model->largest_fleet;

    if (!allocate(run, problem, cap_varies || starts_below_cap, model))
        return false;
    for (size_t first = 0; first < model->steps; first += RS_BLOCK) {
        size_t count = min_size(RS_BLOCK, model->steps - first);

        if (!run->kernels->needs(problem, first, count, model->need + first))
            return rs_validate_load(run, problem);
        if (!has_rules && !bound_block(run, problem, model, first, count))
            return false;
    }
    return !has_rules || (rs_check_feasible(run, problem, &model->limits, model->need) &&
                          bound_by_rules(run, problem, model));
}

bool rs_bounds_revise(rs_run *run, const rs_problem *problem, size_t step, int32_t fewest,
                      rs_window *earlier, rs_model *model)
{
    int32_t *need = &model->need[step];

    run->kernels->needs(problem, step, 1, need);
    rs_limits_revise(run, problem, step, *need, earlier, &model->limits);
    if (model->cut)
        model->cut[step] = problem->load[step];
    if (*need > rs_model_upper(model, step) && !cut_load(run, problem, model, step))
        return false;
    model->lower[step] =
        rs_limits_nearest(&model->limits, step, RS_NO_COUNT, max_i32(*need, fewest));
    return true;
}
