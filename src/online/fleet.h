/*
 * Simulates a fleet in continuous time, with the load constant through each step. A requested
 * server costs a power-up at once, idles while it boots, and carries load only once it is ready.
 */
#ifndef RS_ONLINE_FLEET_H
#define RS_ONLINE_FLEET_H

#include "online/minimums.h"
#include "online/online.h"

/* A trace and its costs, in the form that every simulation of it needs. */
typedef struct rs_scenario {
    const rs_problem *problem;
    const rs_model *model;
    rs_timing timing;
    double *unserved_load; /* optional: gets the load that goes unserved in each step */
    rs_usage *usage;       /* optional: gets the counts that are paid for */
} rs_scenario;

typedef struct rs_fleet {
    const rs_problem *problem;
    const rs_model *model;
    rs_timing timing;
    double *unserved_load;
    rs_run *run;
    rs_usage *usage;
    rs_minimums *minimums; /* optional: also works out what higher minimums would have done */

    size_t step;
    double now;          /* seconds into the step */
    double offered_work; /* in this step, before any was cut to what max_servers carries */
    int32_t requested, ready;
    struct rs_boot *boots; /* a ring, oldest first */
    size_t first_boot, boot_count, boot_capacity;

    rs_cost cost;
    double server_steps, work, unserved_work, work_over_fleet;
} rs_fleet;

/*
 * Builds the model that policies see. It has no limits on the rate, because bounds that held them
 * would show a policy the future.
 */
bool rs_scenario_build_model(rs_run *run, const rs_problem *problem, rs_model *model);

/* The count in a step that wants `wanted`, after `before`, within the rules and max_servers. */
static inline int32_t rs_obey_rules(const rs_problem *problem, const rs_model *model, size_t step,
                                    int32_t before, int32_t wanted)
{
    const rs_rules *rules = &problem->rules;
    int32_t upper = rs_model_upper(model, step);

    if (!rs_rules_tie_levels(rules))
        return wanted;
    wanted = min_i32(rs_rules_round_up(rules, wanted), upper);
    return min_i32(rs_rules_approach(rules, before, wanted), upper);
}

/* The least that a policy which ignores the load's need may run. */
static inline int32_t rs_ruled_minimum(const rs_problem *problem, const rs_model *model,
                                       size_t step)
{
    return rs_rules_raise_need(&problem->rules) ? model->lower[step]
                                                : (int32_t)rs_value_at(problem->min_servers, step);
}

/* Makes a count for each step obey the rules, as a policy that wanted those counts would. */
void rs_obey_rules_throughout(const rs_scenario *scenario, int32_t *servers);

/* The Kubernetes HPA acts this often, and no policy acts more often but at the start of a step. */
enum { RS_SYNC_SECONDS = 15 };

/* If this succeeds, rs_fleet_end must follow. */
bool rs_fleet_begin(rs_run *run, const rs_scenario *scenario, rs_fleet *fleet);

/* Requests a count, `seconds` into the present step. */
void rs_fleet_request(rs_fleet *fleet, double seconds, int32_t servers);

/* Moves on to the next step. Returns false if the run has been cancelled. */
bool rs_fleet_finish_step(rs_run *run, rs_fleet *fleet);

/* Frees the fleet and sets the outcome. Returns false if the run has failed, now or earlier. */
bool rs_fleet_end(rs_run *run, rs_fleet *fleet, rs_outcome *outcome);

/* The outcome of requesting these counts, each at the start of its step. */
bool rs_fleet_follow(rs_run *run, const rs_scenario *scenario, const int32_t *servers,
                     rs_outcome *outcome);

#endif
