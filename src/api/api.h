/* Turns a request's bytes into a reply's bytes. The server and the command line both use it. */
#ifndef API_API_H
#define API_API_H

#include "api/formats/catalogue.h"
#include "api/request/input.h"
#include "api/request/request.h"

struct api_reply {
    struct buffer body;
    const struct reply_format *format;
    const void *result; /* the operation's own struct, in the task's arena */
    double parse_seconds, solve_seconds, write_seconds;
};

/* Ends with NULL. */
extern const struct operation *const operations[];

/* On failure the task has a fault, which problem_write turns into a reply. */
bool api_answer(struct task *task, const struct api_request *request, struct api_reply *reply);

/* The same, for input that the caller has already put together. The request's body is not used. */
bool api_answer_input(struct task *task, const struct api_request *request,
                      const struct input *input, struct api_reply *reply);

#endif
