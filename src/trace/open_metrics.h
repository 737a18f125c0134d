/* Reads OpenMetrics and Prometheus's text format: `name{labels} value time` on each line. */
#ifndef TRACE_OPEN_METRICS_H
#define TRACE_OPEN_METRICS_H

#include "trace/recording.h"

bool open_metrics_detect(struct text text);

/* There are no columns, so `column` may be moved to `series` in the options. */
bool open_metrics_read(struct task *task, struct text text, struct trace_options *options,
                       struct recording *recording);

#endif
