/* The only code that talks to another server. A build without libcurl has client_absent.c. */
#ifndef PROMETHEUS_CLIENT_H
#define PROMETHEUS_CLIENT_H

#include <jansson.h>
#include <stdatomic.h>

#include "base/buffer.h"
#include "base/task.h"

enum { PROMETHEUS_IDLE_SESSIONS = 16 };

/* Where Prometheus is, and how to be trusted by it. All but `url` may be NULL. */
struct prometheus {
    const char *url, *token_file, *ca;
    const char *aws_region, *aws_credentials_file;

    atomic_bool is_strict; /* it has refused the parameters that ask for whole replies */
    _Atomic(void *) idle_transfers[PROMETHEUS_IDLE_SESSIONS]; /* with their connections open */
};

/* Checks the settings. Call it before any thread starts. */
bool prometheus_prepare(struct task *task, const struct prometheus *prometheus);

/* Closes the connections that ended sessions have left open. */
void prometheus_disconnect(struct prometheus *prometheus);

/* Queries that share a connection. Set the first four members, and zero the rest. */
struct prometheus_session {
    struct task *task;
    struct prometheus *prometheus;
    json_t *headers, *query_parameters; /* objects of strings, or NULL */

    void *transfers; /* libcurl's */
};

void prometheus_session_end(struct prometheus_session *session);

struct prometheus_query {
    const char *promql;
    int64_t start, end, step; /* seconds; a step of 0 asks about the instant `end` */
};

/* One query and its reply. The caller sets the first two members, and zeroes the rest. */
struct prometheus_call {
    struct prometheus_query query;
    bool is_optional; /* if the query itself is refused, the reply is just left empty */
    struct buffer reply;
};

enum { PROMETHEUS_MOST_CALLS = 6 };

/*
 * Sends the queries at once, and waits for every reply. Any but a successful one is a fault that
 * quotes the source's own error. A reply that is too long is FAULT_TOO_LARGE. It gives up as soon
 * as the task is cancelled.
 */
bool prometheus_send(struct prometheus_session *session, struct prometheus_call *calls,
                     size_t count);

#endif
