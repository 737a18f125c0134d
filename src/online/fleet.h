/*
 * Plays a policy's requests in continuous time, with load constant through each step. A server
 * that is asked for costs a power-up at once, idles while it boots, and only then carries load.
 */
#ifndef RS_ONLINE_FLEET_H
#define RS_ONLINE_FLEET_H

#include "online/online.h"
#include "solver/model.h"

typedef struct rs_fleet {
    const rs_problem *problem;
    const rs_model *model;
    const rs_kernels *kernels;
    rs_timing timing;

    size_t step;
    double now; /* seconds into the step */
    int32_t asked, ready;
    struct rs_boot *boots; /* a ring, oldest first */
    size_t first_boot, boot_count, boot_capacity;

    rs_cost cost;
    double work, unserved_work;
} rs_fleet;

/* Requests come at least `spacing` seconds apart. rs_fleet_end must follow a success. */
bool rs_fleet_begin(rs_run *run, const rs_problem *problem, const rs_model *model, rs_timing timing,
                    double spacing, rs_fleet *fleet);

/* Asks for a count, `seconds` into the present step. */
void rs_fleet_ask(rs_fleet *fleet, double seconds, int32_t servers);
void rs_fleet_finish_step(rs_fleet *fleet);

/* Frees the fleet and fills in the outcome's figures. */
bool rs_fleet_end(rs_run *run, rs_fleet *fleet, rs_outcome *outcome);

#endif
