/* Finds where the load and the rules collide, and the least change that would do. */
#ifndef RS_SOLVER_FEASIBILITY_H
#define RS_SOLVER_FEASIBILITY_H

#include "solver/limits.h"

/* Fails with RS_INFEASIBLE unless some schedule meets each step's need within the limits. */
bool rs_check_feasible(rs_run *run, const rs_problem *problem, const rs_limits *limits,
                       const int32_t *need);

#endif
