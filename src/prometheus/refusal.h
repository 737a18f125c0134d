/* Says why Prometheus gave no whole reply to a query, and what to do about it. */
#ifndef PROMETHEUS_REFUSAL_H
#define PROMETHEUS_REFUSAL_H

#include "base/task.h"
#include "base/text.h"

/* Both record the fault, and return false. */
bool prometheus_explain_refusal(struct task *task, long status, struct text body);
bool prometheus_refuse_partial_data(struct task *task, const char *because);

/* Older Thanos warns about a range from before its retention, for which it has no data to give. */
bool prometheus_warning_is_harmless(const char *warning, bool reply_is_empty);

#endif
