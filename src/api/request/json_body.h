/* Reads a JSON body, which is either a request or an export. */
#ifndef API_REQUEST_JSON_BODY_H
#define API_REQUEST_JSON_BODY_H

#include "api/request/input.h"
#include "api/request/request.h"
#include "trace/recording.h"

/* What the body turned out to hold. */
struct source {
    struct text file; /* empty if the load is a parameter */
    struct trace_options options;
    struct recording recording;
};

/* A request sets the input's parameters, and an export the source's file and recording. */
bool json_body_read(struct task *task, const struct operation *operation, struct text body,
                    struct input *input, struct source *source);

#endif
