/* An operator's rules: from parameters to the solver's terms. */
#ifndef API_OPERATIONS_RULES_H
#define API_OPERATIONS_RULES_H

#include "api/operations/answer.h"

bool rules_from_parameters(struct task *task, const struct input *input, rs_rules *rules);

#endif
