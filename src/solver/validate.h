#ifndef RS_SOLVER_VALIDATE_H
#define RS_SOLVER_VALIDATE_H

#include "solver/run.h"

enum { RS_MAX_CURVE_POINTS = 1001 };

/* Checks every field but the values in `load`, which building the model checks as it goes. */
bool rs_validate(rs_run *run, const rs_problem *problem);

/* Fails, naming the first invalid value in `load`. */
bool rs_validate_load(rs_run *run, const rs_problem *problem);

#endif
