/* Reads everything about the workloads of one namespace. */
#ifndef SCAN_INVENTORY_H
#define SCAN_INVENTORY_H

#include "scan/cluster.h"
#include "scan/workload.h"

/* They last as long as the source's task. */
bool inventory_read(struct source *source, const struct cluster *cluster, const char *namespace,
                    struct workloads *workloads);

#endif
