/* What Prometheus knows of one Deployment, Rollout or StatefulSet. */
#ifndef SCAN_WORKLOAD_H
#define SCAN_WORKLOAD_H

#include <stdbool.h>
#include <stddef.h>

#define KEDA_HPA_PREFIX "keda-hpa-"

/* A figure that is not known is NaN. */
struct autoscaler {
    const char *name;         /* NULL if there is none */
    const char *other_metric; /* one that is not the pods' CPU, or NULL */
    double min_replicas, max_replicas;
    double utilization, cores; /* its CPU target is one of these */
    bool is_matched_by_name;   /* because its target is not exported */
    bool has_changed;          /* within the history */
};

struct workload {
    const char *kind, *name;
    bool exists; /* at the end of the history */

    /* For each step, or NULL if there is no value at all. A missing value is NaN. */
    double *cpu, *replicas;
    double *other_replicas; /* from one more source, while it is being read */

    /* The same for each hour. `memory` is the total, and the others are for one pod. */
    double *memory, *cpu_request, *memory_request, *memory_limit;

    double boot_seconds; /* NaN if it is not known */
    bool lacks_request;  /* some container has no CPU request */
    bool counts_pods;    /* `replicas` is a count of pods, since no controller's was exported */
    const char *unmatched_hpa; /* one in its namespace whose target is not known, or NULL */
    struct autoscaler hpa;
};

struct workloads {
    struct workload *all;
    size_t count;
};

#endif
