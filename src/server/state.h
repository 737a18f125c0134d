/* A running server. */
#ifndef SERVER_STATE_H
#define SERVER_STATE_H

#include "pools/pool.h"
#include "server/http/wakeup.h"
#include "server/log.h"
#include "server/metrics.h"
#include "server/options.h"
#include "server/scanner.h"
#include "server/workers.h"

enum server_phase {
    SERVING,
    DRAINING, /* /readyz fails, so that load balancers move on, but requests are still answered */
    CLOSING   /* only the requests in flight are finished */
};

struct server {
    /* Any thread may use these. */
    struct server_options options;
    struct pools pools;
    struct budget memory;
    struct workers *solvers, *fetchers;
    struct scanner *scanner; /* or NULL */
    struct wakeup wakeup;
    atomic_bool aborting; /* a second signal came, so the work in flight is cancelled */

    /* Only the network thread uses these. */
    const char *token; /* or NULL */
    enum server_phase phase;
    struct upkeep *upkeep;
    struct log *log;
    struct metrics metrics;
    struct connection *connections;
    size_t connection_count, requests_in_flight;
    uint64_t next_request_id;
};

#endif
