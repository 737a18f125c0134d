/* Turns jobs into the most load that runs at once in each step. */
#ifndef TRACE_GRID_JOBS_H
#define TRACE_GRID_JOBS_H

#include "trace/recording.h"

/* Fails if the options ask for something that jobs cannot give. Otherwise it completes them. */
bool jobs_check_options(struct task *task, struct trace_options *options);

bool jobs_build(struct task *task, struct recording *recording, const struct trace_options *options,
                struct trace *trace);

#endif
