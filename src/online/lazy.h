/*
 * Lazy capacity provisioning keeps the count as it is, unless that is outside two bounds that the
 * history sets.
 *
 * A level's extra cost is how much more the cheapest schedule so far costs with that server on than
 * with it off. If that is below 0, the server must run. If it is above one power-up, the server
 * must stop. For convex costs and an empty start, this costs at most 3 times the optimum (Lin,
 * Wierman, Andrew and Thereska 2011; Albers and Quedenfeld 2018).
 */
#ifndef RS_ONLINE_LAZY_H
#define RS_ONLINE_LAZY_H

#include "online/kernels.h"
#include "online/tape.h"

typedef struct rs_bounds {
    int32_t low, high;
    int32_t ideal; /* the cheapest count for this step alone */
} rs_bounds;

/* For linear costs: ranges of levels that have been idle equally long, oldest last. O(1) a step. */
typedef struct rs_idle_servers {
    struct rs_idle_range *ranges; /* a ring */
    size_t first, end, mask;
    double idle_cost; /* summed over the steps since `ranges` was last empty */
} rs_idle_servers;

/*
 * For other costs: an extra cost for each level. Above level 1,024, levels are grouped, with each
 * group under 0.2% of the count.
 */
typedef struct rs_extra_costs {
    double *level, *inverse_product, *extra_cost; /* by group */
    int32_t low, high;                            /* groups */
} rs_extra_costs;

typedef struct rs_lazy {
    const rs_model *model;
    const rs_online_kernels *kernels;
    rs_bounds bounds;
    rs_idle_servers idle;
    rs_extra_costs extra_costs;
} rs_lazy;

/* Free it even after a failure. */
bool rs_lazy_begin(rs_run *run, const rs_model *model, rs_lazy *lazy);
void rs_lazy_free(rs_run *run, rs_lazy *lazy);

/* Call it for each step in order. `lower` must be within the model's bounds for the step. */
rs_bounds rs_lazy_advance(rs_lazy *lazy, size_t step, int32_t lower);

void rs_lazy_tape(rs_lazy *lazy, rs_tape *tape);

#endif
