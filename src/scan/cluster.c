#include "scan/cluster.h"

#include <math.h>

#include "base/clock.h"
#include "base/minmax.h"

#define DEFAULT_HISTORY_SECONDS (14 * 86400.0)

enum { HOUR_SECONDS = 3600 };

/* OpenCost's defaults, in dollars. */
#define DEFAULT_CPU_PRICE 0.031611
#define DEFAULT_MEMORY_PRICE 0.004237

/* These differ between pods or scrapes, and not between clusters. */
#define NEVER_A_CLUSTER "__name__|namespace|pod|container|uid|node|instance|job|service|endpoint"

#define COMPOSE(...) arena_printf(&source->task->arena, __VA_ARGS__)

static bool read_now(struct source *source, const struct cluster *cluster, const char *promql,
                     struct rows *rows)
{
    return source_read(source, promql, last_time_of(cluster->steps), rows);
}

/* NaN if there is none, or after a failure. */
static double read_number(struct source *source, const struct cluster *cluster, const char *promql)
{
    struct rows rows;

    return read_now(source, cluster, promql, &rows) && rows.count > 0 ? rows.all->values[0] : NAN;
}

/* Reads one series of a metric, with as many exported labels as any has. */
static const struct row *read_example(struct source *source, const struct cluster *cluster,
                                      const char *metric, const char *provider)
{
    static const char *const signs[] = {"exported_container", "exported_pod", "exported_namespace",
                                        "container", "pod"};
    struct rows rows = {0};

    for (size_t i = 0; i < ARRAY_LENGTH(signs) && rows.count == 0; i++)
        if (!read_now(
                source, cluster,
                COMPOSE("topk(1, %s{%s!=\"\",%s})", metric, signs[i], cluster->dialect.selector),
                &rows))
            return NULL;
    if (rows.count == 0)
        fault_set(&source->task->fault, FAULT_NO_DATA, NO_LOCATION,
                  "Prometheus has no %s at the end of the history: have it scrape %s, or check "
                  "--end and --selector",
                  metric, provider);
    return rows.count > 0 ? rows.all : NULL;
}

static struct label_names names_in(const struct row *example)
{
    return (struct label_names){
        .namespace = *row_label(example, "exported_namespace") ? "exported_namespace" : "namespace",
        .pod = *row_label(example, "exported_pod") ? "exported_pod" : "pod",
        .container =
            *row_label(example, "exported_container") ? "exported_container" : "container"};
}

/* Replicas of Prometheus also differ in a label, but unlike clusters they see the same pods. */
static bool check_is_not_cluster(struct source *source, const struct cluster *cluster,
                                 const char *label)
{
    const struct label_names *names = &cluster->dialect.state;
    const char *pods = COMPOSE(OWNER_METRIC "{%s}", cluster->dialect.selector);
    const char *identity = COMPOSE("%s, %s, uid", names->namespace, names->pod);
    struct rows values;

    if (!read_now(source, cluster,
                  COMPOSE("count by (%s) (count by (%s, %s) (%s))", label, label, identity, pods),
                  &values))
        return false;
    if (values.count < 2)
        return true;

    double most = 0,
           all = read_number(source, cluster, COMPOSE("count(count by (%s) (%s))", identity, pods)),
           total = 0;
    struct buffer list = {.arena = &source->task->arena};
    for (size_t i = 0; i < values.count; i++) {
        total += values.all[i].values[0];
        most = fmax(most, values.all[i].values[0]);
        buffer_printf(&list, "%s%s", i > 0 ? ", " : "",
                      quoted(list.arena, row_label(&values.all[i], label)));
    }
    if (total - all > most / 2 && !strcasestr(label, "cluster"))
        return task_ok(source->task);
    return task_fail(
        source->task, FAULT_MISSING_PARAMETER, IN_FIELD("selector"),
        "Prometheus seems to hold several clusters, whose %s is %.400s: choose one with "
        "--selector '%s=%s', or if they are one cluster, give --selector '%s=~\".*\"'",
        label, buffer_text(&list), label, quoted(list.arena, row_label(values.all, label)), label);
}

/* A cluster's label has no fixed name, but every metric has it. */
static bool check_one_cluster(struct source *source, const struct cluster *cluster,
                              const struct row *state, const struct row *usage)
{
    for (size_t i = 0; i < state->label_count; i++) {
        const char *label = state->labels[i].name;
        struct text name = text_of(label);

        text_skip(&name, "exported_");
        if (*row_label(usage, label) && !text_is_one_of(name, NEVER_A_CLUSTER) &&
            !strstr(cluster->dialect.selector, COMPOSE("%s=", label)) &&
            !check_is_not_cluster(source, cluster, label))
            return false;
    }
    return true;
}

static bool is_listed(const char *list, const char *name)
{
    for (struct text rest = text_of(list); rest.at < rest.end;)
        if (text_equals(text_trim(text_take(&rest, ',')), text_of(name)))
            return true;
    return false;
}

static bool has_namespace(const struct cluster *cluster, struct text name)
{
    for (size_t i = 0; i < cluster->namespace_count; i++)
        if (text_equals(text_of(cluster->namespaces[i]), name))
            return true;
    return false;
}

static bool list_namespaces(struct source *source, const char *wanted, struct cluster *cluster)
{
    const char *label = cluster->dialect.state.namespace;
    struct rows rows;

    if (!read_now(source, cluster,
                  COMPOSE("count by (%s) (" OWNER_METRIC "{%s})", label, cluster->dialect.selector),
                  &rows))
        return false;
    if (rows.count == 0)
        return task_fail(source->task, FAULT_NO_DATA, NO_LOCATION,
                         "Prometheus has no " OWNER_METRIC
                         ": let it through from kube-state-metrics");
    cluster->namespaces =
        (const char **)arena_alloc(&source->task->arena, rows.count, sizeof(const char *));
    for (size_t i = 0; cluster->namespaces && i < rows.count; i++)
        if (!wanted || is_listed(wanted, row_label(&rows.all[i], label)))
            cluster->namespaces[cluster->namespace_count++] = row_label(&rows.all[i], label);
    for (struct text rest = text_of(wanted ? wanted : "");
         cluster->namespaces && rest.at < rest.end;) {
        struct text name = text_trim(text_take(&rest, ','));

        if (!has_namespace(cluster, name))
            return task_fail(
                source->task, FAULT_INVALID_PARAMETER, IN_FIELD("namespace"),
                "no pod runs in the namespace '%.*s': correct --namespace, or leave it out",
                (int)min_size(text_length(name), 80), name.at);
    }
    return task_ok(source->task);
}

/* Returns where the price is from. It is left alone if it was given. */
static const char *choose_price(struct source *source, const struct cluster *cluster,
                                const char *metric, double usual, double *price)
{
    if (!isnan(*price))
        return "as given";
    *price = read_number(source, cluster,
                         COMPOSE("avg(max by (node) (%s{%s}))", metric, cluster->dialect.selector));
    if (*price > 0)
        return "from OpenCost's metrics";
    *price = usual;
    return "assumed, in dollars";
}

bool cluster_discover(struct source *source, const struct scan_request *request,
                      struct cluster *cluster)
{
    int64_t end = (request->end ? request->end : (int64_t)clock_wall_time()) / SCAN_STEP_SECONDS *
                  SCAN_STEP_SECONDS;
    double seconds =
        request->history_seconds > 0 ? request->history_seconds : DEFAULT_HISTORY_SECONDS;

    *cluster = (struct cluster){
        .dialect = {.selector = request->selector ? request->selector : ""},
        .steps = {.end = end,
                  .step = SCAN_STEP_SECONDS,
                  .count = (size_t)ceil(seconds / SCAN_STEP_SECONDS)},
        .hours = {.end = end, .step = HOUR_SECONDS, .count = (size_t)ceil(seconds / HOUR_SECONDS)},
        .window_seconds = SCAN_STEP_SECONDS,
        .cpu_price = request->cpu_price,
        .memory_price = request->memory_price};

    const struct row *state = read_example(source, cluster, REQUEST_METRIC, "kube-state-metrics");
    const struct row *usage =
        state ? read_example(source, cluster, CPU_METRIC, "each kubelet's /metrics/cadvisor")
              : NULL;
    if (!usage)
        return false;
    cluster->dialect.state = names_in(state);
    cluster->dialect.usage = names_in(usage);
    cluster->cpu_price_source = choose_price(source, cluster, "node_cpu_hourly_cost",
                                             DEFAULT_CPU_PRICE, &cluster->cpu_price);
    cluster->memory_price_source = choose_price(source, cluster, "node_ram_hourly_cost",
                                                DEFAULT_MEMORY_PRICE, &cluster->memory_price);
    return check_one_cluster(source, cluster, state, usage) &&
           list_namespaces(source, request->namespace, cluster);
}
