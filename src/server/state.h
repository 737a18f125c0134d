/* A running server. Workers read the first part; the rest belongs to the network thread. */
#ifndef SERVER_STATE_H
#define SERVER_STATE_H

#include "server/doorbell.h"
#include "server/log.h"
#include "server/metrics.h"
#include "server/options.h"
#include "server/pools.h"
#include "server/workers.h"

enum server_phase {
    SERVING,
    DRAINING, /* /readyz fails, so that load balancers move on; everything else is still answered */
    CLOSING   /* only requests in flight are finished */
};

struct server {
    struct server_options options;
    struct pools pools;
    struct budget memory;
    struct workers *solvers, *fetchers;
    struct doorbell doorbell;
    atomic_bool abandoning; /* a second signal came: stop the work in flight */

    const char *token; /* or NULL */
    enum server_phase phase;
    struct log *log;
    struct metrics metrics;
    struct connection *connections;
    size_t connection_count, requests_in_flight;
    uint64_t next_request_id;
};

#endif
