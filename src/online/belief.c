#include "online/belief.h"

#include <float.h>

bool rs_belief_begin(rs_run *run, const rs_scenario *truth, rs_belief *belief)
{
    size_t boot_steps = clamp_size(rs_boot_steps(truth->timing), 1, truth->problem->steps + 1);
    size_t lag_steps = truth->history ? truth->history->lag_steps : 0;
    int32_t initial = truth->problem->initial_servers;

    *belief = (rs_belief){.meter = rs_meter_begin(truth->timing, lag_steps), .truth = truth};
    if (!rs_window_begin(run, boot_steps, &belief->readiness))
        return false;
    if (initial > 0)
        rs_window_add(&belief->readiness, -initial);
    return rs_unfolding_begin(run, truth, &belief->demand);
}

void rs_belief_free(rs_run *run, rs_belief *belief)
{
    rs_unfolding_free(run, &belief->demand);
    rs_run_free(run, belief->readiness.entries);
}

/* A step's load is seen before the policy acts on it, so earlier steps' servers carry it. */
static double find_ready(rs_belief *belief, size_t step, int32_t servers_before, double work)
{
    const rs_history *history = belief->truth->history;
    int32_t initial = belief->truth->problem->initial_servers;

    if (history && history->ready_servers)
        return history->ready_servers[step];
    if (step == 0 && initial > 0)
        return initial;
    if (!history)
        return step > 0 ? -rs_window_add(&belief->readiness, -servers_before) : (double)INFINITY;

    double running = rs_value_at(history->servers, step);
    if (step == 0)
        return running;

    /* If those cannot have carried it, new servers were ready sooner than the boot time says. */
    double ready =
        -rs_window_add(&belief->readiness, -(int32_t)rs_value_at(history->servers, step - 1));
    return work > ready * (1 + RS_NOISE_BAND) ? max_f64(ready, running) : ready;
}

bool rs_belief_advance(rs_run *run, rs_belief *belief, size_t step, int32_t servers_before)
{
    const rs_problem *truth = belief->truth->problem;
    double capacity = truth->server_capacity, load = truth->load[step];
    double ready = find_ready(belief, step, servers_before, load / capacity);

    if (!belief->truth->history)
        load = min_f64(load, ready * capacity);

    rs_sighting now = {.work = load / capacity, .ready = ready, .surely_ready = ready};
    double before = step > 0 ? belief->meter.last.ready : NAN;
    /* This step's count is left out, or obeying an answer would change the data behind it. */
    if (belief->meter.ceiling.lag_steps > 0 && !isnan(ready) && !isnan(before))
        now.surely_ready = -rs_window_add(&belief->readiness, -(int32_t)before);
    belief->last = rs_meter_read(&belief->meter, now);
    return rs_unfolding_set(run, &belief->demand, step, belief->last.work * capacity,
                            belief->last.servers);
}

void rs_belief_tape(rs_belief *belief, rs_tape *tape)
{
    RS_TAPE(tape, belief->meter);
    rs_tape_window(tape, &belief->readiness);
    rs_tape_window(tape, &belief->demand.earlier_needs);
}
