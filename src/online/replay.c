/*
 * Each step has two stages. The first sets a floor: the servers that must be requested now, to be
 * ready for the load one boot ahead. The second decides how many to keep above that floor.
 */
#include "online/replay.h"

#include <assert.h>

#include "online/credit.h"
#include "online/experts.h"
#include "online/risk.h"

enum { STEPS_BETWEEN_POLLS = 2048 };

struct state {
    const rs_problem *problem;
    const rs_model *model;
    rs_replay *replay;

    rs_forecaster *forecaster; /* NULL if servers are ready at once */
    rs_risk *risk;             /* NULL if there is no target either */
    int32_t *coming_minimums;  /* NULL unless min_servers varies */
    double wanted;             /* what they last asked for, before rounding */

    rs_lazy lazy;
    bool uses_experts;
    rs_experts experts;
    rs_credit_account account;

    rs_fleet fleet; /* simulated only if the caller wants the outcome */
    int32_t servers;
    size_t limited_steps;
};

/* A min_servers that varies is known ahead, so it is not something to forecast. */
static int32_t need_to_forecast(const rs_model *model, size_t step)
{
    const int32_t *reserve = model->limits.reserve;

    if (!model->limits.min_servers.values)
        return model->lower[step];
    return min_i32(max_i32(model->need[step], reserve ? reserve[step] : 0), model->lower[step]);
}

static int32_t find_floor(struct state *state, size_t step)
{
    const rs_model *model = state->model;
    rs_forecaster *forecaster = state->forecaster;

    if (state->replay->replaces_last_floor && step + 1 == model->steps)
        return max_i32(state->replay->last_floor, model->lower[step]);
    if (!forecaster)
        return model->lower[step];
    /* A target is about the load itself. Without one, the need has the caller's own headroom. */
    if (state->risk && rs_forecaster_add(forecaster, rs_model_work(model, step)))
        state->wanted = rs_risk_advance(state->risk, &state->fleet);
    else if (!state->risk && rs_forecaster_add(forecaster, need_to_forecast(model, step)))
        state->wanted = rs_forecaster_best(forecaster);
    return (int32_t)clamp_f64(state->wanted + 0.5, model->lower[step], rs_model_upper(model, step));
}

static rs_decision decide(struct state *state, size_t step)
{
    int32_t floor = find_floor(state, step);
    int32_t coming_minimum = state->coming_minimums ? min_i32(state->coming_minimums[step],
                                                              rs_model_upper(state->model, step))
                                                    : 0;
    rs_bounds bounds = rs_lazy_advance(&state->lazy, step, max_i32(floor, coming_minimum));
    rs_decision decision = {.low = bounds.low, .high = bounds.high};

    if (state->uses_experts) {
        state->account.step = step;
        decision = rs_credit_decide(&state->account, bounds,
                                    rs_experts_advance(&state->experts, step, bounds));
    }
    decision.previous = state->servers;
    decision.floor = floor;
    decision.coming_minimum = coming_minimum;
    return decision;
}

static bool begin_step(rs_run *run, struct state *state, size_t step)
{
    const rs_replay *replay = state->replay;

    if (replay->belief && !rs_belief_advance(run, replay->belief, step, state->servers))
        return false;
    if (replay->belief && replay->outcome)
        rs_fleet_reread_load(&state->fleet);
    return !state->uses_experts || rs_experts_follow_price(run, &state->experts, step);
}

static bool run_steps(rs_run *run, struct state *state)
{
    rs_replay *replay = state->replay;

    replay->lag_low = 0;
    replay->lag_high = INT32_MAX;
    for (size_t step = 0; step < state->model->steps; step++) {
        if (!begin_step(run, state, step))
            return false;
        replay->last = decide(state, step);
        state->servers =
            rs_limits_nearest(&state->model->limits, step,
                              step > 0 ? state->servers : rs_count_before_start(state->problem),
                              clamp_i32(state->servers, replay->last.low, replay->last.high));
        state->limited_steps += state->servers < state->model->lower[step];
        if (step + 1 < state->model->steps && step + 1 + replay->lag_steps >= state->model->steps) {
            replay->lag_low = clamp_i32(replay->lag_low, replay->last.low, replay->last.high);
            replay->lag_high = clamp_i32(replay->lag_high, replay->last.low, replay->last.high);
        }
        if (replay->servers)
            replay->servers[step] = state->servers;
        if (replay->outcome)
            rs_fleet_request(&state->fleet, 0, state->servers);
        if (replay->outcome ? !rs_fleet_finish_step(run, &state->fleet)
                            : step % STEPS_BETWEEN_POLLS == 0 && !rs_run_poll(run))
            return false;
    }
    return true;
}

/* A rise in min_servers is asked for one boot ahead, and earlier still if it takes a ramp. */
static bool list_coming_minimums(rs_run *run, const rs_scenario *scenario, struct state *state)
{
    const rs_limits *limits = &scenario->model->limits;
    size_t known = scenario->model->steps + scenario->steps_known_ahead;
    size_t width = min_size(rs_boot_steps(scenario->timing), known) + 1;
    int32_t ramp = 0;

    if (!limits->min_servers.values)
        return true;
    /* slide_max reads up to two widths past the last value. */
    int32_t *coming = state->coming_minimums = rs_run_alloc(run, known + 3 * width, sizeof *coming);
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

static bool begin_floor(rs_run *run, const rs_scenario *scenario, struct state *state)
{
    double max_unserved = state->replay->max_unserved;
    rs_forecast_settings settings = {.horizon_steps = rs_boot_steps(scenario->timing),
                                     .max_samples = RS_MAX_HORIZON,
                                     .steps = scenario->model->steps,
                                     .step_seconds = scenario->timing.step_seconds,
                                     .predicts_error = max_unserved > 0};

    if (settings.horizon_steps == 0 || settings.steps == 0)
        return true;
    state->forecaster = rs_forecaster_new(run, settings);
    if (!state->forecaster || max_unserved == 0)
        return state->forecaster != NULL;
    state->risk =
        rs_risk_new(run, scenario->model, scenario->timing, max_unserved, state->forecaster);
    return state->risk != NULL;
}

static bool run_with_fleet(rs_run *run, const rs_scenario *scenario, struct state *state)
{
    rs_replay *replay = state->replay;

    if (!rs_fleet_begin(run, scenario, &state->fleet))
        return false;
    run_steps(run, state);
    if (!rs_fleet_end(run, &state->fleet, replay->outcome))
        return false;
    replay->outcome->limited_steps = state->limited_steps;
    if (state->risk) {
        replay->outcome->unserved.unforeseeable = state->risk->unforeseeable;
        replay->last.expected_work = state->forecaster->forecast[RS_BLEND];
        replay->last.lacks_history = state->risk->lacks_history;
    }
    return true;
}

bool rs_replay_run(rs_run *run, const rs_scenario *scenario, rs_replay *replay)
{
    const rs_model *model = scenario->model;
    int32_t initial = model->initial_servers;
    struct state state = {
        .problem = scenario->problem,
        .model = model,
        .replay = replay,
        /* If a start is free, no idle server is worth keeping, and `lazy` is already the best. */
        .uses_experts =
            replay->policy == RS_ADAPTIVE && model->power_up_cost > 0 && model->steps > 0,
        .account = {.model = model, .servers = initial, .lazy_servers = initial},
        .servers = initial,
    };

    assert(replay->outcome || replay->max_unserved == 0);

    bool done = rs_lazy_begin(run, model, &state.lazy) && begin_floor(run, scenario, &state) &&
                list_coming_minimums(run, scenario, &state) &&
                (!state.uses_experts ||
                 rs_experts_begin(run, model, scenario->timing.step_seconds, &state.experts)) &&
                (replay->outcome ? run_with_fleet(run, scenario, &state) : run_steps(run, &state));
    replay->break_even_steps = rs_break_even_steps(model, state.experts.mean_price);
    rs_experts_free(run, &state.experts);
    rs_run_free(run, state.coming_minimums);
    rs_risk_free(run, state.risk);
    rs_forecaster_free(run, state.forecaster);
    rs_lazy_free(run, &state.lazy);
    return done;
}

/* The policy's own account of what it dropped is a guess, so its counts are replayed on the truth.
 */
static bool replay_served(rs_run *run, const rs_scenario *truth, rs_replay replay)
{
    rs_outcome *outcome = replay.outcome, believed;
    int32_t *own_servers =
        replay.servers ? NULL : rs_run_alloc(run, truth->model->steps, sizeof *own_servers);
    rs_belief belief;

    replay.belief = &belief;
    replay.outcome = &believed;
    replay.servers = replay.servers ? replay.servers : own_servers;
    if (rs_belief_begin(run, truth, &belief) && replay.servers &&
        rs_replay_run(run, &belief.scenario, &replay) &&
        rs_fleet_follow(run, truth, replay.servers, outcome)) {
        outcome->limited_steps = believed.limited_steps;
        outcome->unserved.unforeseeable = believed.unserved.unforeseeable;
    }
    rs_belief_free(run, &belief);
    rs_run_free(run, own_servers);
    return run->status == RS_OK;
}

bool rs_policy_simulate(rs_run *run, const rs_scenario *scenario, rs_policy policy,
                        double max_unserved, int32_t *servers, rs_outcome *outcome)
{
    rs_replay replay = {.policy = policy, .max_unserved = max_unserved, .outcome = outcome};

    replay.servers = servers;
    return scenario->is_served ? replay_served(run, scenario, replay)
                               : rs_replay_run(run, scenario, &replay);
}
