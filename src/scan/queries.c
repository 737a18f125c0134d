#include "scan/queries.h"

#include "json/writer.h"

#define BY_OWNER "owner_kind, owner_name"
#define COMPOSE(...) arena_printf(queries->arena, __VA_ARGS__)

const char *quoted(struct arena *arena, const char *text)
{
    struct buffer out = {.arena = arena};

    json_write_string(&out, NULL, text);
    return buffer_text(&out);
}

/* `matchers` is empty, or starts with a comma. */
static const char *select_in(const struct queries *queries, const struct label_names *names,
                             const char *metric, const char *matchers)
{
    const char *selector = queries->dialect->selector;

    return COMPOSE("%s{%s=%s%s%s%s}", metric, names->namespace,
                   quoted(queries->arena, queries->namespace), matchers, *selector ? "," : "",
                   selector);
}

static const char *state(const struct queries *queries, const char *metric, const char *matchers)
{
    return select_in(queries, &queries->dialect->state, metric, matchers);
}

static const char *copy_label(const struct queries *queries, const char *series, const char *to,
                              const char *from)
{
    if (strcmp(to, from) == 0)
        return series;
    return COMPOSE("label_replace(%s, \"%s\", \"$1\", \"%s\", \"(.*)\")", series, to, from);
}

static const char *by_container(const struct queries *queries, const struct label_names *names,
                                const char *series)
{
    series = COMPOSE("max by (%s, %s) (%s)", names->pod, names->container, series);
    return copy_label(queries, copy_label(queries, series, "pod", names->pod), "container",
                      names->container);
}

static const char *state_by_container(const struct queries *queries, const char *metric,
                                      const char *matchers)
{
    return by_container(queries, &queries->dialect->state, state(queries, metric, matchers));
}

/* `labels` are kept too. It is empty, or starts with a comma. */
static const char *state_by_pod(const struct queries *queries, const char *metric,
                                const char *matchers, const char *labels)
{
    const char *pod = queries->dialect->state.pod;

    return copy_label(queries,
                      COMPOSE("max by (%s%s) (%s)", pod, labels, state(queries, metric, matchers)),
                      "pod", pod);
}

/* A pod also has a row for its total and one for its pause container, which are left out. */
static const char *usage(const struct queries *queries, const char *metric, int64_t window_seconds)
{
    const struct label_names *names = &queries->dialect->usage;
    const char *series =
        select_in(queries, names, metric,
                  COMPOSE(",%s!=\"\",%s!=\"POD\"", names->container, names->container));

    if (window_seconds > 0)
        series = COMPOSE("rate(%s[%llds])", series, (long long)window_seconds);
    return by_container(queries, names, series);
}

/* A join fails if a pod has two owners, as it briefly does when it is adopted. */
static const char *owners(const struct queries *queries)
{
    return COMPOSE("topk by (pod) (1, %s)",
                   state_by_pod(queries, OWNER_METRIC, ",owner_kind=~\"ReplicaSet|StatefulSet\"",
                                ", " BY_OWNER));
}

static const char *with_owner(const struct queries *queries, const char *series)
{
    return COMPOSE("(%s) * on (pod) group_left (" BY_OWNER ") %s", series, owners(queries));
}

static const char *by_owner(const struct queries *queries, const char *aggregate,
                            const char *series)
{
    return COMPOSE("%s by (" BY_OWNER ") (%s)", aggregate, with_owner(queries, series));
}

const char *query_cpu(const struct queries *queries, int64_t window_seconds)
{
    return by_owner(queries, "sum", usage(queries, CPU_METRIC, window_seconds));
}

const char *query_memory(const struct queries *queries)
{
    return by_owner(queries, "sum", usage(queries, "container_memory_working_set_bytes", 0));
}

const char *query_pod_count(const struct queries *queries)
{
    return COMPOSE("count by (" BY_OWNER ") (%s)", owners(queries));
}

const char *query_state(const struct queries *queries, const char *metric, const char *labels)
{
    return COMPOSE("max by (%s) (%s)", labels, state(queries, metric, ""));
}

static const char *as_owner(const struct queries *queries, const char *metric, const char *label,
                            const char *kind)
{
    return COMPOSE("label_replace(%s, \"owner_kind\", \"%s\", \"owner_name\", \".*\")",
                   copy_label(queries, query_state(queries, metric, label), "owner_name", label),
                   kind);
}

const char *query_controller_replicas(const struct queries *queries)
{
    return COMPOSE("%s or %s",
                   as_owner(queries, "kube_deployment_spec_replicas", "deployment", "Deployment"),
                   as_owner(queries, "kube_statefulset_replicas", "statefulset", "StatefulSet"));
}

const char *query_replica_set_replicas(const struct queries *queries)
{
    return COMPOSE("%s > 0",
                   as_owner(queries, "kube_replicaset_spec_replicas", "replicaset", "ReplicaSet"));
}

/* A sidecar is an init container that keeps running, and the HPA counts it like the others. */
static const char *resources(const struct queries *queries, const char *kind, const char *resource)
{
    const char *matcher = COMPOSE(",resource=\"%s\"", resource);

    return COMPOSE(
        "(%s or (%s and on (pod, container) %s))",
        state_by_container(queries, COMPOSE("kube_pod_container_resource_%s", kind), matcher),
        state_by_container(queries, COMPOSE("kube_pod_init_container_resource_%s", kind), matcher),
        state_by_container(queries, "kube_pod_init_container_info", ",restart_policy=\"Always\""));
}

const char *query_request(const struct queries *queries, const char *resource)
{
    return by_owner(queries, "max",
                    COMPOSE("sum by (pod) %s", resources(queries, "requests", resource)));
}

const char *query_memory_limit(const struct queries *queries)
{
    return by_owner(queries, "max",
                    COMPOSE("sum by (pod) %s", resources(queries, "limits", "memory")));
}

/* The fewest of any pod, because one that is starting may be running a plain init container. */
const char *query_containers_without_request(const struct queries *queries)
{
    const char *running = usage(queries, CPU_METRIC, 0);

    return by_owner(
        queries, "min",
        COMPOSE("count by (pod) (%s unless on (pod, container) %s) or 0 * count by (pod) (%s)",
                running, resources(queries, "requests", "cpu"), running));
}

/* A StatefulSet uses a pod's name again, so only its uid tells one start from another. */
const char *query_boot_seconds(const struct queries *queries)
{
    return with_owner(queries,
                      COMPOSE("%s - on (pod, uid) (%s or on (pod, uid) %s)",
                              state_by_pod(queries, "kube_pod_status_ready_time", "", ", uid"),
                              state_by_pod(queries, "kube_pod_created", "", ", uid"),
                              state_by_pod(queries, "kube_pod_start_time", "", ", uid")));
}

/* A scrape may add its own `container`, and then the HPA's is in exported_container. */
const char *query_hpa_targets(const struct queries *queries)
{
    const char *container = queries->dialect->state.container;
    const char *labels =
        COMPOSE("horizontalpodautoscaler, metric_name, metric_target_type, %s", container);

    return copy_label(queries, query_state(queries, HPA_METRIC "_spec_target_metric", labels),
                      "container", container);
}

static const char *owned_by(const struct queries *queries, const char *kind, const char *name)
{
    return COMPOSE(",owner_kind=\"%s\",owner_name=%s", kind, quoted(queries->arena, name));
}

static const char *replica_sets_of(const struct queries *queries, const char *kind,
                                   const char *name)
{
    return COMPOSE("max by (replicaset) (%s)",
                   state(queries, "kube_replicaset_owner", owned_by(queries, kind, name)));
}

const char *query_workload_cpu(const struct queries *queries, const char *kind, const char *name,
                               int64_t window_seconds)
{
    const char *pods = strcmp(kind, "StatefulSet") == 0
                           ? state_by_pod(queries, OWNER_METRIC, owned_by(queries, kind, name), "")
                           : COMPOSE("%s and on (owner_name) %s",
                                     state_by_pod(queries, OWNER_METRIC,
                                                  ",owner_kind=\"ReplicaSet\"", ", owner_name"),
                                     copy_label(queries, replica_sets_of(queries, kind, name),
                                                "owner_name", "replicaset"));

    return COMPOSE("sum(%s and on (pod) (%s))", usage(queries, CPU_METRIC, window_seconds), pods);
}

const char *query_workload_replicas(const struct queries *queries, const char *kind,
                                    const char *name)
{
    const char *its_name = quoted(queries->arena, name);

    if (strcmp(kind, "StatefulSet") == 0)
        return COMPOSE("max(%s)", state(queries, "kube_statefulset_replicas",
                                        COMPOSE(",statefulset=%s", its_name)));
    if (strcmp(kind, "Deployment") == 0)
        return COMPOSE("max(%s)", state(queries, "kube_deployment_spec_replicas",
                                        COMPOSE(",deployment=%s", its_name)));
    return COMPOSE("sum(%s and on (replicaset) %s)",
                   query_state(queries, "kube_replicaset_spec_replicas", "replicaset"),
                   replica_sets_of(queries, kind, name));
}
