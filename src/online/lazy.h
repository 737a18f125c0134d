/*
 * Lazy capacity provisioning: keep the count, within bounds that the history alone decides.
 *
 * A level's premium is how much more the cheapest past costs with that server on than off. Below 0
 * the server must run; above a power-up it must stop. For convex costs and an empty start this is
 * at most 3 times the optimum (Lin, Wierman, Andrew and Thereska 2011; Albers and Quedenfeld 2018).
 */
#ifndef RS_ONLINE_LAZY_H
#define RS_ONLINE_LAZY_H

#include "solver/model.h"

typedef struct rs_bounds {
    int32_t low, high;
    int32_t ideal; /* the cheapest count for this step alone */
} rs_bounds;

/* Linear costs: ranges of levels that have idled equally long, oldest last. O(1) a step. */
typedef struct rs_idlers {
    struct rs_idle_range *ranges;
    size_t first, end;
    double idle_cost; /* summed over the steps since `ranges` was last empty */
} rs_idlers;

/* Other costs: a premium for each level, or above 1,024 for each group of under 0.2% of them. */
typedef struct rs_premiums {
    double *level, *inverse_product, *premium; /* by group */
    int32_t low, high;                         /* groups */
} rs_premiums;

typedef struct rs_lazy {
    const rs_model *model;
    const rs_kernels *kernels;
    rs_bounds bounds;
    rs_idlers idlers;
    rs_premiums premiums;
} rs_lazy;

/* Free it even after a failure. */
bool rs_lazy_begin(rs_run *run, const rs_model *model, rs_lazy *lazy);
void rs_lazy_free(rs_run *run, rs_lazy *lazy);

/* Takes the steps in order. `fewest` is at least the model's and at most its `most`. */
rs_bounds rs_lazy_advance(rs_lazy *lazy, size_t step, int32_t fewest);

#endif
