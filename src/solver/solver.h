/*
 * The solver as the rest of this program sees it. Other folders include only this header, and
 * programs outside the project use <rightsize/rightsize.h>.
 */
#ifndef RS_SOLVER_SOLVER_H
#define RS_SOLVER_SOLVER_H

#include "solver/audit.h"
#include "solver/bounds.h"
#include "solver/build.h"
#include "solver/commitment.h"
#include "solver/cost.h"
#include "solver/model.h"
#include "solver/path.h"
#include "solver/run.h"
#include "solver/solve.h"

#endif
