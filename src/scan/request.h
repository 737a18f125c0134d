/* What to scan. */
#ifndef SCAN_REQUEST_H
#define SCAN_REQUEST_H

#include "prometheus/client.h"

struct scan_request {
    struct prometheus *prometheus;
    const char *namespace;                /* names with commas between them, or NULL for all */
    const char *selector;                 /* PromQL matchers for every metric, or NULL */
    double history_seconds, max_unserved; /* 0 if not given */
    double cpu_price, memory_price;       /* for a core and a GiB for an hour; NaN if not given */
    int64_t end;                          /* in seconds; 0 for now */
    size_t solvers;
    struct budget *budget; /* or NULL */
};

#endif
