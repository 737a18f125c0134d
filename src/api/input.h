/* From a body and its arguments to parameters and a trace. The body's content says what it is. */
#ifndef API_INPUT_H
#define API_INPUT_H

#include "api/api.h"
#include "trace/trace.h"

struct input {
    struct parameters parameters;
    struct trace trace;
};

bool input_read(struct task *task, const struct api_request *request, struct input *input);

/* The options for reading a trace that these parameters give. */
struct trace_options input_trace_options(const struct parameters *parameters);

/* Checks the parameters against the trace, and states both as the solver's problem. */
bool input_to_problem(struct task *task, const struct input *input, rs_problem *problem);

#endif
