/* A count that obeys a policy's decisions, as far as the limits let it. */
#ifndef RS_ONLINE_FOLLOWER_H
#define RS_ONLINE_FOLLOWER_H

#include "online/decision.h"
#include "online/fleet.h"

typedef struct rs_follower {
    const rs_scenario *scenario;
    int32_t servers;
    size_t limited_steps; /* in which max_scale_up kept it below the need */
    bool has_fleet;
    rs_fleet fleet; /* simulated only if it is wanted */
} rs_follower;

static inline bool rs_follower_begin(rs_run *run, const rs_scenario *scenario, bool with_fleet,
                                     rs_follower *follower)
{
    *follower = (rs_follower){.scenario = scenario, .servers = scenario->model->initial_servers};
    follower->has_fleet = with_fleet && rs_fleet_begin(run, scenario, &follower->fleet);
    return follower->has_fleet == with_fleet;
}

/* Call it for each step in order. Returns false if the run has been cancelled. */
static inline bool rs_follower_obey(rs_run *run, rs_follower *follower, size_t step,
                                    const rs_decision *decision)
{
    const rs_model *model = follower->scenario->model;
    int32_t before =
        step > 0 ? follower->servers : rs_count_before_start(follower->scenario->problem);

    follower->servers = rs_limits_nearest(
        &model->limits, step, before, clamp_i32(follower->servers, decision->low, decision->high));
    follower->limited_steps += follower->servers < model->lower[step];
    if (!follower->has_fleet)
        return step % RS_STEPS_BETWEEN_POLLS != 0 || rs_run_poll(run);
    if (follower->scenario->unfolds)
        rs_fleet_reread_load(&follower->fleet);
    rs_fleet_request(&follower->fleet, 0, follower->servers);
    return rs_fleet_finish_step(run, &follower->fleet);
}

static inline void rs_follower_tape(rs_follower *follower, rs_tape *tape)
{
    RS_TAPE(tape, follower->servers);
    RS_TAPE(tape, follower->limited_steps);
    if (follower->has_fleet)
        rs_fleet_tape(&follower->fleet, tape);
}

/* Frees its fleet, if it has one, and then sets the outcome. A failure is left in the run. */
static inline void rs_follower_end(rs_run *run, rs_follower *follower, double unforeseeable,
                                   rs_outcome *outcome)
{
    if (!outcome || !follower->has_fleet || !rs_fleet_end(run, &follower->fleet, outcome))
        return;
    outcome->limited_steps = follower->limited_steps;
    outcome->unserved.unforeseeable = unforeseeable;
}

#endif
