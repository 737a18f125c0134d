#ifndef RS_SOLVER_SOLVE_H
#define RS_SOLVER_SOLVE_H

#include "solver/run.h"

/* Like rs_solve, but on a run that the caller has set up. */
bool rs_solve_run(rs_run *run, const rs_problem *problem, int32_t *servers, rs_result *result);

#endif
