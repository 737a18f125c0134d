/*
 * Simulates a fleet in continuous time, with the load constant through each step. A requested
 * server costs a power-up at once, idles while it boots, and carries load only once it is ready.
 */
#ifndef RS_ONLINE_FLEET_H
#define RS_ONLINE_FLEET_H

#include "online/minimums.h"
#include "online/online.h"
#include "online/tape.h"

/* A trace and its costs, in the form that every simulation of it needs. */
typedef struct rs_scenario {
    const rs_problem *problem;
    const rs_model *model;
    rs_timing timing;
    bool is_served;            /* a policy sees only the load that ready servers carry */
    const rs_history *history; /* with that: NULL if those are the policy's own servers */
    const rs_events *events;   /* optional */
    size_t steps_known_ahead;  /* min_servers has values for this many steps after the last */
    bool unfolds;              /* a step's load is set only once the step has begun */
    bool is_under_way;         /* its first servers are running already, so they cost no start */
    double *unserved_load;     /* optional: gets the load that goes unserved in each step */
    const rs_commitment_terms
        *commitment; /* optional: the fleet gets the one that suits what it ran */
} rs_scenario;

typedef struct rs_fleet {
    const rs_problem *problem;
    const rs_model *model;
    rs_timing timing;
    double *unserved_load;
    rs_run *run;
    const rs_commitment_terms *commitment;
    rs_usage usage;
    bool is_under_way;
    rs_minimums *minimums; /* optional: also works out what higher minimums would have done */
    struct rs_boot *boots; /* a ring, oldest first */

    /* The state. From here on there must be no pointer. */
    size_t step;
    double now;          /* seconds into the step */
    double offered_work; /* in this step, before any was cut to what max_servers carries */
    int32_t requested, ready;
    size_t first_boot, boot_count, boot_capacity;

    rs_cost cost;
    double server_steps, work, unserved_work, work_over_fleet;
} rs_fleet;

/* Some of a problem's steps. In a part, overload is counted and is never an error. */
rs_problem rs_problem_part(rs_problem problem, size_t first, size_t steps);

/*
 * Builds the model that policies see. Only its `limits` hold the limits on the rate, because a
 * `lower` that held them would show a policy the future.
 */
bool rs_scenario_build_model(rs_run *run, const rs_problem *problem, rs_model *model);

/* The Kubernetes HPA acts this often, and no policy acts more often but at the start of a step. */
enum { RS_SYNC_SECONDS = 15 };

enum { RS_STEPS_BETWEEN_POLLS = 2048 };

/* If this succeeds, rs_fleet_end or rs_fleet_free must follow. */
bool rs_fleet_begin(rs_run *run, const rs_scenario *scenario, rs_fleet *fleet);

/* Requests a count, `seconds` into the present step. */
void rs_fleet_request(rs_fleet *fleet, double seconds, int32_t servers);

/* The servers that are ready just before `seconds` into the present step. */
int32_t rs_fleet_ready_before(const rs_fleet *fleet, double seconds);

/* Reads the present step's load again, because it has been set since the step began. */
void rs_fleet_reread_load(rs_fleet *fleet);

/* Moves on to the next step. Returns false if the run has been cancelled. */
bool rs_fleet_finish_step(rs_run *run, rs_fleet *fleet);

void rs_fleet_free(rs_run *run, rs_fleet *fleet);

/* Frees the fleet and sets the outcome. Returns false if the run has failed, now or earlier. */
bool rs_fleet_end(rs_run *run, rs_fleet *fleet, rs_outcome *outcome);

/* The outcome of requesting these counts, each at the start of its step. */
bool rs_fleet_follow(rs_run *run, const rs_scenario *scenario, const int32_t *servers,
                     rs_outcome *outcome);

/* The fleet must have no commitment. */
void rs_fleet_tape(rs_fleet *fleet, rs_tape *tape);

#endif
