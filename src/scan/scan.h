/* Scans a cluster: reads its namespaces, and judges their workloads meanwhile. */
#ifndef SCAN_SCAN_H
#define SCAN_SCAN_H

#include "scan/report.h"

/* Shared with the scan's threads. Start from zeros. */
struct scan_progress {
    atomic_size_t namespaces, namespaces_done;
    atomic_bool stopping; /* set it to cancel the scan */

    /* Optional. It is called after each namespace, by one thread at a time. */
    void (*show)(const struct scan_progress *progress);
};

/*
 * A namespace that fails is only listed in the report. If the whole scan fails, the report's task
 * has the fault. Either way, the report must not move, and its arena must be cleared in the end.
 */
bool scan_run(const struct scan_request *request, struct scan_progress *progress,
              struct report *report);

#endif
