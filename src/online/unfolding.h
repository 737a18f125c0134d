/* A scenario whose load is filled in one step at a time, as a policy gets there. */
#ifndef RS_ONLINE_UNFOLDING_H
#define RS_ONLINE_UNFOLDING_H

#include "online/fleet.h"

typedef struct rs_unfolding {
    rs_scenario scenario;
    rs_problem problem;
    rs_model model;
    double *load;
    rs_window earlier_needs;
} rs_unfolding;

/* It is like `other`, but for its load. It must not be moved. Free it even after a failure. */
bool rs_unfolding_begin(rs_run *run, const rs_scenario *other, rs_unfolding *unfolding);
void rs_unfolding_free(rs_run *run, rs_unfolding *unfolding);

/* Call it for each step in order. The step then needs at least `fewest` servers. */
bool rs_unfolding_set(rs_run *run, rs_unfolding *unfolding, size_t step, double load,
                      double fewest);

#endif
