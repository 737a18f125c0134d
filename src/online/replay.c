#include "online/replay.h"

#include <assert.h>

#include "online/fingerprint.h"
#include "online/usual.h"

/* Replaying this many steps takes less time than a save. */
enum { STEPS_BETWEEN_SAVES = 16 };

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

static uint64_t fingerprint(const struct state *state, size_t steps)
{
    const rs_belief *belief = state->replay->belief;
    const rs_scenario *scenario = state->follower.scenario;

    return rs_fingerprint(
        belief ? belief->truth : scenario,
        scenario->events ? state->usual.coming_minimums : state->policy.coming_minimums, steps);
}

static rs_tape run_tape(struct state *state, size_t steps, rs_tape_mode mode)
{
    rs_tape tape = {.mode = mode, .bytes = state->replay->checkpoint->bytes};

    rs_follower_tape(&state->follower, &tape);
    if (state->replay->belief)
        rs_belief_tape(state->replay->belief, &tape);
    if (state->follower.scenario->events)
        rs_usual_tape(&state->usual, steps, &tape);
    else
        rs_policy_tape(&state->policy, &tape);
    return tape;
}

/* Returns the step to go on from, which is at most `latest`. */
static size_t resume(struct state *state, size_t step, size_t latest)
{
    rs_checkpoint *checkpoint = state->replay->checkpoint;

    if (checkpoint->steps <= step || checkpoint->steps > latest ||
        checkpoint->fingerprint != fingerprint(state, checkpoint->steps) ||
        run_tape(state, checkpoint->steps, RS_TAPE_COMPARE).differs)
        return step;
    run_tape(state, checkpoint->steps, RS_TAPE_LOAD);
    checkpoint->replayed_steps -= checkpoint->steps - step;
    return checkpoint->steps;
}

static void save(struct state *state, size_t steps)
{
    rs_checkpoint *checkpoint = state->replay->checkpoint;
    size_t size = run_tape(state, steps, RS_TAPE_MEASURE).position;

    checkpoint->steps = 0;
    if (size > checkpoint->capacity && !checkpoint->grow(checkpoint, size))
        return;
    run_tape(state, steps, RS_TAPE_SAVE);
    checkpoint->steps = steps;
    checkpoint->fingerprint = fingerprint(state, steps);
}

static bool run_steps(rs_run *run, struct state *state, size_t first, size_t end)
{
    rs_replay *replay = state->replay;
    rs_decision *last = &replay->last;
    size_t steps = state->follower.scenario->model->steps;

    for (size_t step = first; step < end; step++) {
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

static bool run_with_checkpoint(rs_run *run, struct state *state)
{
    const rs_replay *replay = state->replay;
    const rs_scenario *scenario = state->follower.scenario;
    size_t steps = scenario->model->steps, step = 0;
    size_t latest = steps - min_size(replay->lag_steps + 1, steps);
    size_t settled = min_size(steps - min_size(replay->open_steps, steps), latest);

    /* Among events, the policy begins anew at the first step that teaches. */
    replay->checkpoint->replayed_steps = steps;
    for (; scenario->events && state->usual.last_taught == RS_NO_STEP && step < settled; step++)
        if (!run_steps(run, state, step, step + 1))
            return false;

    size_t resumed = step < settled ? resume(state, step, latest) : step;
    if (settled > resumed + (resumed > step ? STEPS_BETWEEN_SAVES : 0)) {
        if (!run_steps(run, state, resumed, settled))
            return false;
        save(state, resumed = settled);
    }
    return run_steps(run, state, resumed, steps);
}

bool rs_replay_run(rs_run *run, const rs_scenario *scenario, rs_replay *replay)
{
    struct state state = {.replay = replay};
    const rs_live_policy *policy = scenario->events ? &state.usual.policy : &state.policy;

    assert(replay->outcome || replay->max_unserved == 0);
    replay->lag_low = 0;
    replay->lag_high = INT32_MAX;
    if ((scenario->events
             ? rs_usual_begin(run, scenario, replay->policy, replay->max_unserved, &state.usual)
             : rs_policy_begin(run, scenario, replay->policy, replay->max_unserved,
                               &state.policy)) &&
        rs_follower_begin(run, scenario, replay->outcome != NULL, &state.follower)) {
        if (replay->checkpoint)
            run_with_checkpoint(run, &state);
        else
            run_steps(run, &state, 0, scenario->model->steps);
    }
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
