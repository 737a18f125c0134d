/* What an operation works on: a request's parameters and its trace, once they have been read. */
#ifndef API_REQUEST_INPUT_H
#define API_REQUEST_INPUT_H

#include "api/request/file_options.h"
#include "api/request/parameters.h"
#include "trace/trace.h"

struct input {
    struct parameters parameters;
    struct file_options file_options;
    struct trace trace;
    const struct zone *zone; /* of `timezone` */
    double *ready_servers;   /* from a pool, in place of observed_servers; see rs_history */
    size_t ready_lag_steps;  /* see rs_history */
    size_t lag_steps;        /* how far current_servers may be out of date */
    struct rs_checkpoint *checkpoint; /* a pool's; see rs_query for it and the next */
    size_t open_steps;
    /* A pool's advice and its real count in the step before, or 0; see rs_query. */
    int32_t earlier_servers_plus_1[2];
};

/* Sets `zone` from the parameters. */
bool input_load_zone(struct task *task, struct input *input);

#endif
