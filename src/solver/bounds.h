/* Works out each step's need, and from that and the limits the range that the methods search. */
#ifndef RS_SOLVER_BOUNDS_H
#define RS_SOLVER_BOUNDS_H

#include "solver/model.h"

/* Sets `need`, `lower` and `upper`. If no schedule is possible, it says what to change. */
bool rs_bounds_set(rs_run *run, const rs_problem *problem, bool cap_varies, rs_model *model);

/*
 * Works one step out again after its load has been set, for a policy that learns the load as it
 * goes. The model must have no limits on the rate, and must saturate. The need is at least
 * `fewest`.
 */
bool rs_bounds_revise(rs_run *run, const rs_problem *problem, size_t step, int32_t fewest,
                      rs_window *earlier, rs_model *model);

#endif
