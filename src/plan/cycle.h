/* The cheapest counts for a day or a week that repeats, with a limit on how often they change. */
#ifndef PLAN_CYCLE_H
#define PLAN_CYCLE_H

#include "plan/calendar.h"

struct cycle {
    /* The caller sets these. The last slot is followed by the first. */
    size_t length, max_changes;
    double load[MAX_SLOTS], need[MAX_SLOTS], price[MAX_SLOTS];
    double for_load[MAX_SLOTS];  /* as in struct change */
    bool keeps_count[MAX_SLOTS]; /* the count may not change as this slot starts */

    int32_t servers[MAX_SLOTS];
    double cost;
};

/* `model` gives the fleet and its costs, with one slot as its step. */
bool cycle_solve(rs_run *run, const rs_problem *model, struct cycle *cycle);

#endif
