#include "online/policy.h"

#include <string.h>

/* A min_servers that varies is known ahead, so it is not something to forecast. */
static int32_t need_to_forecast(const rs_model *model, size_t step)
{
    const int32_t *reserve = model->limits.reserve;

    if (!model->limits.min_servers.values)
        return model->lower[step];
    return min_i32(max_i32(model->need[step], reserve ? reserve[step] : 0), model->lower[step]);
}

static void add_to_forecasts(rs_live_policy *policy, size_t step)
{
    const rs_model *model = policy->model;

    /* A target is about the load itself. Without one, the need has the caller's own headroom. */
    policy->has_new_sample =
        rs_forecaster_add(policy->forecaster, policy->margins ? rs_model_work(model, step)
                                                              : need_to_forecast(model, step));
    if (policy->has_new_sample && policy->margins)
        rs_margins_advance(policy->margins, policy->forecaster, model, step);
}

static int32_t find_floor(rs_live_policy *policy, size_t step, const rs_fleet *fleet)
{
    const rs_model *model = policy->model;

    if (!policy->forecaster)
        return model->lower[step];
    if (!policy->leader)
        add_to_forecasts(policy, step);
    if ((policy->leader ? policy->leader : policy)->has_new_sample)
        policy->wanted = policy->margins ? rs_risk_advance(&policy->risk, policy->margins, fleet)
                                         : rs_forecaster_best(policy->forecaster);
    return (int32_t)clamp_f64(policy->wanted + 0.5, model->lower[step],
                              rs_model_upper(model, step));
}

bool rs_policy_decide(rs_run *run, rs_live_policy *policy, size_t step, const rs_fleet *fleet,
                      int32_t given_floor, rs_decision *decision)
{
    const rs_model *model = policy->model;

    if (policy->uses_experts && !rs_experts_follow_price(run, &policy->experts, step))
        return false;

    int32_t floor = given_floor == RS_NO_COUNT
                        ? find_floor(policy, step, fleet)
                        : clamp_i32(given_floor, model->lower[step], rs_model_upper(model, step));
    int32_t coming_minimum = policy->coming_minimums ? min_i32(policy->coming_minimums[step],
                                                               rs_model_upper(model, step))
                                                     : 0;
    rs_bounds bounds = rs_lazy_advance(&policy->lazy, step, max_i32(floor, coming_minimum));

    *decision = (rs_decision){.low = bounds.low, .high = bounds.high};
    if (policy->uses_experts) {
        policy->account.step = step;
        rs_credit_decide(&policy->account, bounds,
                         rs_experts_advance(&policy->experts, step, bounds), decision);
    }
    decision->floor = floor;
    decision->coming_minimum = coming_minimum;
    if (policy->margins) {
        decision->expected_work = policy->forecaster->forecast[RS_BLEND];
        decision->lacks_history = policy->risk.lacks_history;
    }
    return true;
}

bool rs_list_coming_minimums(rs_run *run, const rs_scenario *scenario, int32_t **minimums)
{
    const rs_limits *limits = &scenario->model->limits;
    size_t known = scenario->model->steps + scenario->steps_known_ahead;
    size_t width = min_size(rs_boot_steps(scenario->timing), known) + 1;
    int32_t ramp = 0;

    if (!limits->min_servers.values)
        return true;
    /* slide_max reads up to two widths past the last value. */
    int32_t *coming = *minimums = rs_run_alloc(run, known + 3 * width, sizeof *coming);
    if (!coming)
        return false;
    memset(coming + known, 0, 3 * width * sizeof *coming);
    for (size_t step = known; step-- > 0;) {
        int64_t least = max_i64((int64_t)limits->min_servers.values[step],
                                (int64_t)ramp - limits->rules.max_scale_up);

        coming[step] = ramp =
            least > 0 ? min_i32(rs_rules_round_up(&limits->rules, least), RS_MAX_SERVERS) : 0;
    }
    run->kernels->slide_max(coming, known, width);
    return true;
}

static bool begin_floor(rs_run *run, const rs_scenario *scenario, double max_unserved,
                        rs_live_policy *policy)
{
    rs_forecast_settings settings = {.horizon_steps = rs_boot_steps(scenario->timing),
                                     .max_samples = RS_MAX_HORIZON,
                                     .steps = scenario->model->steps,
                                     .step_seconds = scenario->timing.step_seconds,
                                     .predicts_error = max_unserved > 0};

    if (settings.horizon_steps == 0 || settings.steps == 0)
        return true;
    policy->forecaster = rs_forecaster_new(run, settings);
    if (!policy->forecaster || max_unserved == 0)
        return policy->forecaster != NULL;
    policy->margins = rs_margins_new(run, scenario->model, scenario->timing, policy->forecaster);
    return policy->margins != NULL;
}

static bool begin_without_floor(rs_run *run, const rs_scenario *scenario, rs_policy kind,
                                double max_unserved, rs_live_policy *policy)
{
    const rs_model *model = scenario->model;
    int32_t initial = model->initial_servers;

    *policy = (rs_live_policy){
        .risk.max_unserved = max_unserved,
        .model = model,
        /* If a start is free, no idle server is worth keeping, and `lazy` is already the best. */
        .uses_experts = kind == RS_ADAPTIVE && model->power_up_cost > 0 && model->steps > 0,
        .account = {.model = model, .servers = initial, .lazy_servers = initial},
    };
    return rs_lazy_begin(run, model, &policy->lazy) &&
           rs_list_coming_minimums(run, scenario, &policy->coming_minimums) &&
           (!policy->uses_experts ||
            rs_experts_begin(run, model, scenario->timing.step_seconds, &policy->experts));
}

bool rs_policy_begin(rs_run *run, const rs_scenario *scenario, rs_policy kind, double max_unserved,
                     rs_live_policy *policy)
{
    return begin_without_floor(run, scenario, kind, max_unserved, policy) &&
           begin_floor(run, scenario, max_unserved, policy);
}

bool rs_policy_begin_beside(rs_run *run, const rs_scenario *scenario, const rs_live_policy *leader,
                            double max_unserved, rs_live_policy *policy)
{
    bool begun = begin_without_floor(run, scenario, RS_ADAPTIVE, max_unserved, policy);

    policy->leader = leader;
    policy->forecaster = leader->forecaster;
    policy->margins = leader->margins;
    return begun;
}

void rs_policy_free(rs_run *run, rs_live_policy *policy)
{
    rs_experts_free(run, &policy->experts);
    rs_run_free(run, policy->coming_minimums);
    if (!policy->leader) {
        rs_margins_free(run, policy->margins);
        rs_forecaster_free(run, policy->forecaster);
    }
    rs_lazy_free(run, &policy->lazy);
}

void rs_policy_tape(rs_live_policy *policy, rs_tape *tape)
{
    RS_TAPE(tape, policy->wanted);
    RS_TAPE(tape, policy->account);
    policy->account.model = policy->model;
    rs_lazy_tape(&policy->lazy, tape);
    if (policy->forecaster)
        rs_forecaster_tape(policy->forecaster, tape);
    if (policy->margins) {
        rs_margins_tape(policy->margins, tape);
        RS_TAPE(tape, policy->risk);
    }
    if (policy->uses_experts)
        rs_experts_tape(&policy->experts, tape);
}
