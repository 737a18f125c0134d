/* What an operator should know about a plan, in whichever format it is written. */
#ifndef API_OPERATIONS_PLAN_WARNINGS_H
#define API_OPERATIONS_PLAN_WARNINGS_H

#include "api/operations/answer.h"
#include "plan/plan.h"

void plan_warn(const struct answer *answer, const struct plan *plan, double max_unserved);

#endif
