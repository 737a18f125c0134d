/* Makes a model from a problem. */
#ifndef RS_SOLVER_BUILD_H
#define RS_SOLVER_BUILD_H

#include "solver/model.h"

/* Borrows the problem's arrays. Free the model even after a failure. */
bool rs_model_build(rs_run *run, const rs_problem *problem, rs_model *model);

#endif
