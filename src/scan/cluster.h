/* What a scan finds out before it reads any namespace. */
#ifndef SCAN_CLUSTER_H
#define SCAN_CLUSTER_H

#include "scan/queries.h"
#include "scan/request.h"
#include "scan/source.h"

/* Shorter steps would multiply Prometheus's work, and a rate needs several scrapes anyway. */
enum { SCAN_STEP_SECONDS = 300 };

struct cluster {
    struct dialect dialect;
    struct times steps, hours; /* the load is read for each step, and settings for each hour */
    int64_t window_seconds;    /* of the CPU's rate */
    const char **namespaces;
    size_t namespace_count;
    double cpu_price, memory_price;
    const char *cpu_price_source, *memory_price_source; /* in words */
};

/* If a metric is missing, the fault names it and what provides it. */
bool cluster_discover(struct source *source, const struct scan_request *request,
                      struct cluster *cluster);

#endif
