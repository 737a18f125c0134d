/*
 * Checks what a reply claims about a fleet, from the problem alone. It uses nothing that a method
 * or a policy worked out, so a fault in one of those cannot hide itself.
 */
#ifndef RS_SOLVER_AUDIT_H
#define RS_SOLVER_AUDIT_H

#include "solver/model.h"

/* Sums that are added up in another order differ by far less than this share. */
#define RS_AUDIT_TOLERANCE 1e-7

/* Each promise includes the ones before it. */
typedef enum rs_promise {
    RS_NO_PROMISE,    /* only the cost is checked */
    RS_ONLY_BOUNDED,  /* by min_servers and max_servers */
    RS_OBEYS_RULES,   /* as far as a fleet that cannot see ahead is able to */
    RS_FOLLOWS_NEED,  /* the same, and it asks for at least each step's need */
    RS_FULL_SCHEDULE, /* it sees ahead, so no rule gives way to another */
} rs_promise;

typedef struct rs_claim {
    rs_promise promise;
    size_t first_step; /* the counts are for the problem's steps from this one on */
    const int32_t *servers;
    int32_t before; /* what ran before them, or RS_NO_COUNT */

    const rs_cost *cost; /* optional, and only from step 0 */
    bool boots;          /* servers idle while they boot, which the counts do not show */
    int32_t committed_servers;
    double committed_cost;
} rs_claim;

typedef struct rs_finding {
    const char *flaw; /* static; NULL if the claim holds */
    size_t step;      /* or RS_NO_STEP */
} rs_finding;

/* The problem must be valid. If the run fails, the finding means nothing. */
rs_finding rs_audit(rs_run *run, const rs_problem *problem, const rs_claim *claim);

#endif
