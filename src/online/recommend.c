#include <assert.h>

#include "online/experts.h"
#include "online/replay.h"

/* The most servers that any of `count` loads needs, whatever the bounds. */
static int32_t peak_need(const rs_run *run, const rs_problem *history, const double *load,
                         size_t count)
{
    rs_problem problem = *history;
    int32_t peak = 0, need;

    problem.load = load;
    for (size_t step = 0; step < count; step++) {
        run->kernels->needs(&problem, step, 1, &need);
        peak = max_i32(peak, need);
    }
    return peak;
}

static int32_t forecast_need(const rs_run *run, const rs_problem *history, const rs_query *query,
                             size_t horizon)
{
    return peak_need(run, history, query->forecast, min_size(horizon, query->forecast_steps));
}

static rs_reason find_reason(const rs_model *model, const rs_decision *decision, int32_t risk_floor,
                             const rs_reading *reading, const rs_recommendation *recommendation)
{
    size_t now = model->steps - 1;
    int32_t servers = recommendation->servers;

    if (recommendation->needed > rs_model_upper(model, now))
        return RS_OVERLOADED;
    if (reading && reading->is_saturated && servers == max_i32(decision->floor, model->lower[now]))
        return reading->is_sure ? RS_SATURATED : RS_MAY_BE_SATURATED;
    if (servers == recommendation->needed)
        return RS_MEETS_NEED;
    if (servers == model->lower[now] &&
        servers > rs_limits_nearest(&model->limits, now, RS_NO_COUNT, recommendation->needed))
        return RS_KEEPS_LOAD_VISIBLE;
    if (servers == model->lower[now])
        return rs_rules_any(&model->rules) ? RS_MEETS_RULES : RS_MEETS_MINIMUM;
    if (servers == decision->coming_minimum)
        return RS_AWAITS_MINIMUM;
    if (servers == decision->event_floor && servers > decision->floor)
        return RS_AWAITS_EVENT;
    if (servers == risk_floor)
        return decision->lacks_history ? RS_LACKS_HISTORY : RS_COVERS_RISK;
    if (servers == decision->floor)
        return RS_ASKS_AHEAD;
    if (servers > decision->high)
        return RS_HOLDS_FOR_FORECAST;
    if (decision->fell_back)
        return RS_FALLS_BACK;
    return servers == decision->low ? RS_SPREADS_LOAD : RS_HOLDS_SPARE;
}

/* The present count is applied last, so that it prevails where the counts are too far apart. */
static void obey_rules(const rs_scenario *scenario, const rs_query *query,
                       rs_recommendation *result)
{
    const rs_problem *history = scenario->problem;
    const rs_limits *limits = &scenario->model->limits;
    size_t now = history->steps - 1;
    bool has_previous = query->current_servers >= 0 || now > 0 || history->initial_servers > 0;
    int32_t wanted = rs_limits_nearest(limits, now, RS_NO_COUNT, result->servers), servers = wanted;

    for (size_t i = 0; i < 2; i++)
        servers = rs_limits_nearest(limits, now, query->earlier_servers[i], servers);
    servers =
        rs_limits_nearest(limits, now, has_previous ? result->previous : RS_NO_COUNT, servers);
    if (servers != wanted)
        result->reason = servers < wanted ? RS_RISE_LIMITED : RS_FALL_LIMITED;
    else if (servers != result->servers && result->reason != RS_OVERLOADED &&
             result->reason != RS_MAY_BE_SATURATED)
        result->reason = RS_MEETS_RULES;
    result->servers = servers;
    result->is_below_need = servers < scenario->model->lower[now];
}

static bool recommend_from_model(rs_run *run, const rs_scenario *scenario, const rs_query *query,
                                 rs_belief *belief, rs_recommendation *recommendation)
{
    const rs_problem *history = scenario->problem;
    const rs_model *model = scenario->model;
    size_t now = model->steps - 1, boot_steps = rs_boot_steps(query->timing);
    int32_t upper = rs_model_upper(model, now);
    int32_t forecast_floor =
        clamp_i32(forecast_need(run, history, query, boot_steps), model->lower[now], upper);
    bool has_target = query->max_unserved > 0;
    rs_outcome outcome = {0};
    rs_replay replay = {
        .policy = query->policy,
        .belief = belief,
        .max_unserved = query->max_unserved,
        /* The caller's forecast has no margin, so with a target it can only add to ours. */
        .replaces_last_floor = !has_target && query->forecast_steps >= boot_steps,
        .last_floor = forecast_floor,
        .lag_steps = query->lag_steps,
        .checkpoint = history->price.values ? NULL : query->checkpoint,
        .open_steps = query->open_steps,
        .outcome = has_target ? &outcome : NULL,
    };

    if (!rs_replay_run(run, scenario, &replay))
        return false;

    rs_decision decision = replay.last;
    decision.floor = max_i32(decision.floor, forecast_floor);
    decision.low = max_i32(decision.low, forecast_floor);
    decision.high = max_i32(decision.high, forecast_floor);

    int32_t worth_keeping = decision.high;
    if (query->policy == RS_ADAPTIVE) {
        size_t horizon = boot_steps + (size_t)ceil(replay.break_even_steps);
        worth_keeping =
            clamp_i32(forecast_need(run, history, query, horizon), decision.high, upper);
    }

    int32_t kept_for_forecast = worth_keeping;
    int32_t previous = query->current_servers >= 0 ? query->current_servers : decision.previous;
    /*
     * A count that is out of date is brought up to date by applying the recent decisions to it.
     * Applying one that it already reflects changes nothing, so the exact lag need not be known.
     */
    int32_t up_to_date = clamp_i32(previous, replay.lag_low, replay.lag_high);
    /* The peak of a step that is not over may still grow, so that step can only raise the count. */
    if (query->lag_steps > 0)
        worth_keeping = clamp_i32(up_to_date, worth_keeping, upper);

    *recommendation = (rs_recommendation){
        .servers = clamp_i32(up_to_date, decision.low, worth_keeping),
        .previous = previous,
        .needed = peak_need(run, history, history->load + now, 1),
        .expected_load = decision.expected_work * history->server_capacity,
        .unserved = outcome.unserved,
        .is_saturated = belief && belief->last.is_sure,
        .ceiling = belief ? rs_ceiling_to_report(&belief->meter.ceiling) : 1,
    };
    recommendation->reason = find_reason(model, &decision, has_target ? replay.last.floor : -1,
                                         belief ? &belief->last : NULL, recommendation);
    if (recommendation->reason == RS_HOLDS_FOR_FORECAST &&
        recommendation->servers > kept_for_forecast)
        recommendation->reason = RS_AWAITS_END_OF_STEP;
    obey_rules(scenario, query, recommendation);
    return true;
}

static bool recommend_from_belief(rs_run *run, const rs_scenario *truth, const rs_query *query,
                                  rs_recommendation *recommendation)
{
    rs_belief belief;
    bool recommended =
        rs_belief_begin(run, truth, &belief) &&
        recommend_from_model(run, &belief.demand.scenario, query, &belief, recommendation);

    rs_belief_free(run, &belief);
    return recommended;
}

bool rs_recommend(rs_run *run, const rs_problem *history, const rs_query *query,
                  rs_recommendation *recommendation)
{
    rs_problem saturating = *history;
    rs_model model;
    rs_scenario scenario = {.problem = history,
                            .model = &model,
                            .timing = query->timing,
                            .is_served = query->served != NULL,
                            .history = query->served,
                            .events = query->events,
                            .steps_known_ahead = query->steps_known_ahead};

    assert(history->steps > 0);
    saturating.saturate = true;

    bool recommended =
        rs_scenario_build_model(run, &saturating, &model) &&
        (query->served ? recommend_from_belief(run, &scenario, query, recommendation)
                       : recommend_from_model(run, &scenario, query, NULL, recommendation));
    rs_model_free(run, &model);
    return recommended;
}
