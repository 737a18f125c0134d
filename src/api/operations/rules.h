/* An operator's rules: from parameters to the solver's terms. */
#ifndef API_OPERATIONS_RULES_H
#define API_OPERATIONS_RULES_H

#include "api/operations/answer.h"

bool rules_from_parameters(struct task *task, const struct input *input, rs_rules *rules);

/* Warns if a limit on the rate is too small to get from one allowed count to the next. */
void rules_warn_if_frozen(const struct answer *answer);

#endif
