/*
 * The PromQL of a scan. Targets are often scraped twice, so each metric is first reduced to one
 * series for each container. A query about pods is then summed by their owner, as owner_kind and
 * owner_name.
 */
#ifndef SCAN_QUERIES_H
#define SCAN_QUERIES_H

#include "base/buffer.h"

#define CPU_METRIC "container_cpu_usage_seconds_total"
#define OWNER_METRIC "kube_pod_owner"
#define REQUEST_METRIC "kube_pod_container_resource_requests"
#define HPA_METRIC "kube_horizontalpodautoscaler"

/* Where the true names are. Without honor_labels, Prometheus puts "exported_" before them. */
struct label_names {
    const char *namespace, *pod, *container;
};

struct dialect {
    struct label_names state, usage; /* of kube-state-metrics, and of the kubelets */
    const char *selector;            /* matchers for every metric, or "" */
};

/* Every query lasts as long as the arena. */
struct queries {
    struct arena *arena;
    const struct dialect *dialect;
    const char *namespace;
};

/* Any text as a string of JSON, which PromQL and YAML read alike. */
const char *quoted(struct arena *arena, const char *text);

/* These are by owner. The last three are for one pod. */
const char *query_cpu(const struct queries *queries, int64_t window_seconds);
const char *query_memory(const struct queries *queries);
const char *query_pod_count(const struct queries *queries);
const char *query_controller_replicas(const struct queries *queries);
const char *query_replica_set_replicas(const struct queries *queries);
const char *query_request(const struct queries *queries, const char *resource);
const char *query_memory_limit(const struct queries *queries);
const char *query_containers_without_request(const struct queries *queries);

/* For each pod, with its owner. */
const char *query_boot_seconds(const struct queries *queries);

/* A metric of kube-state-metrics, with one series for each value of these labels. */
const char *query_state(const struct queries *queries, const char *metric, const char *labels);

/* The targets of HPAs. A target for one container has the label `container`. */
const char *query_hpa_targets(const struct queries *queries);

/* For a pool that follows one workload. */
const char *query_workload_cpu(const struct queries *queries, const char *kind, const char *name,
                               int64_t window_seconds);
const char *query_workload_replicas(const struct queries *queries, const char *kind,
                                    const char *name);

#endif
