#include "server/metrics.h"

const double latency_bounds[LATENCY_BUCKETS] = {0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03,
                                                0.1,    0.3,    1,     3,     10,   30};

void metrics_count(struct metrics *metrics, const struct route *route, enum fault_code outcome,
                   double seconds)
{
    struct route_metrics *counts = &metrics->routes[route - metrics->table];
    size_t bucket = 0;

    while (bucket < LATENCY_BUCKETS && seconds > latency_bounds[bucket])
        bucket++;
    counts->latencies[bucket]++;
    counts->outcomes[outcome]++;
    counts->seconds += seconds;
}
