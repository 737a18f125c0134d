/* Says why Prometheus refused a query, and what to do about it. */
#ifndef PROMETHEUS_REFUSAL_H
#define PROMETHEUS_REFUSAL_H

#include "base/task.h"
#include "base/text.h"

/* Records the fault, and returns false. */
bool prometheus_explain_refusal(struct task *task, long status, struct text body);

#endif
