/* Counts for Prometheus to scrape. Only the network thread touches them. */
#ifndef SERVER_METRICS_H
#define SERVER_METRICS_H

#include "server/routes/route.h"

enum { LATENCY_BUCKETS = 12 };

struct route_metrics {
    uint64_t outcomes[FAULT_CODE_COUNT];
    uint64_t latencies[LATENCY_BUCKETS + 1];
    double seconds;
};

extern const double latency_bounds[LATENCY_BUCKETS];

struct metrics {
    const struct route *table; /* ends with {0} */
    struct route_metrics routes[MAX_ROUTES];
};

void metrics_count(struct metrics *metrics, const struct route *route, enum fault_code outcome,
                   double seconds);

#endif
