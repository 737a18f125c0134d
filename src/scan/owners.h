/* Finds workloads through the owners of pods. Names are no guide: web is a prefix of web-api. */
#ifndef SCAN_OWNERS_H
#define SCAN_OWNERS_H

#include "scan/cluster.h"
#include "scan/workload.h"

/* A workload, or one of its ReplicaSets. */
struct owner {
    const char *kind, *name;
    size_t workload;
};

struct owners {
    struct workloads workloads;
    struct owner *all; /* sorted */
    size_t count;
};

bool owners_read(struct source *source, const struct queries *queries, struct times hours,
                 struct owners *owners);

/* These return NULL for any other owner, such as a Job. */
struct workload *owners_find(const struct owners *owners, const char *kind, const char *name);
struct workload *owners_find_row(const struct owners *owners, const struct row *row);

#endif
