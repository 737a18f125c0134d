#include "online/replay.h"

#include <assert.h>

#include "online/usual.h"

struct state {
    rs_replay *replay;
    rs_follower follower;
    rs_live_policy policy; /* without events */
    rs_usual usual;        /* with them */
};

static bool decide(rs_run *run, struct state *state, size_t step)
{
    const rs_scenario *scenario = state->follower.scenario;
    rs_replay *replay = state->replay;
    rs_belief *belief = replay->belief;
    bool is_last = step + 1 == scenario->model->steps;
    int32_t given_floor = is_last && replay->replaces_last_floor ? replay->last_floor : RS_NO_COUNT;

    if (belief && !rs_belief_advance(run, belief, step, state->follower.servers))
        return false;
    if (scenario->events)
        return rs_usual_decide(run, &state->usual, step, belief ? belief->last.servers : 0,
                               given_floor, &replay->last);
    return rs_policy_decide(run, &state->policy, step, &state->follower.fleet, given_floor,
                            &replay->last);
}

static bool run_steps(rs_run *run, struct state *state)
{
    rs_replay *replay = state->replay;
    rs_decision *last = &replay->last;
    size_t steps = state->follower.scenario->model->steps;

    replay->lag_low = 0;
    replay->lag_high = INT32_MAX;
    for (size_t step = 0; step < steps; step++) {
        if (!decide(run, state, step))
            return false;
        last->previous = state->follower.servers;
        if (!rs_follower_obey(run, &state->follower, step, last))
            return false;
        if (step + 1 < steps && step + 1 + replay->lag_steps >= steps) {
            replay->lag_low = clamp_i32(replay->lag_low, last->low, last->high);
            replay->lag_high = clamp_i32(replay->lag_high, last->low, last->high);
        }
        if (replay->servers)
            replay->servers[step] = state->follower.servers;
    }
    return true;
}

bool rs_replay_run(rs_run *run, const rs_scenario *scenario, rs_replay *replay)
{
    struct state state = {.replay = replay};
    const rs_live_policy *policy = scenario->events ? &state.usual.policy : &state.policy;

    assert(replay->outcome || replay->max_unserved == 0);
    if ((scenario->events
             ? rs_usual_begin(run, scenario, replay->policy, replay->max_unserved, &state.usual)
             : rs_policy_begin(run, scenario, replay->policy, replay->max_unserved,
                               &state.policy)) &&
        rs_follower_begin(run, scenario, replay->outcome != NULL, &state.follower))
        run_steps(run, &state);
    rs_follower_end(run, &state.follower, policy->risk.unforeseeable, replay->outcome);
    replay->break_even_steps = rs_break_even_steps(scenario->model, policy->experts.mean_price);
    if (scenario->events)
        rs_usual_free(run, &state.usual);
    else
        rs_policy_free(run, &state.policy);
    return run->status == RS_OK;
}

/* What the policy thinks that it dropped is a guess, so its counts are replayed on the truth. */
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
        rs_replay_run(run, &belief.demand.scenario, &replay) &&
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
