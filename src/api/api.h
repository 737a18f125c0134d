/* A request's bytes in, a reply's bytes out. The server and the command line both come here. */
#ifndef API_API_H
#define API_API_H

#include "api/parameters.h"
#include "base/buffer.h"

struct api_request {
    enum operation operation;
    const struct argument *arguments;
    size_t argument_count;
    struct text body;
    void *body_block; /* if set, an arena block to free once the body has been read */
    bool gzip;
    bool accepts_csv;
    bool for_a_person; /* a summary in words, unless `format` is given */
};

struct api_reply {
    struct buffer body;
    const char *content_type;
    bool omits_warnings; /* the body's format has no place for them */
    double parse_seconds, solve_seconds, write_seconds;
    int32_t recommended_servers;
};

struct input;

/* On failure the task has a fault, for api_write_problem. */
bool api_answer(struct task *task, const struct api_request *request, struct api_reply *reply);

/* The same, for input that the caller has put together. The request's body is not used. */
bool api_answer_input(struct task *task, const struct api_request *request,
                      const struct input *input, struct api_reply *reply);

#define PROBLEM_CONTENT_TYPE "application/problem+json"

void api_write_problem(struct buffer *out, const struct fault *fault);

/* The task's warnings, as a JSON array. */
void api_write_warnings(struct buffer *out, const char *name, const struct task *task);

#endif
