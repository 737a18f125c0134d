#include "scan/inventory.h"

#include <math.h>
#include <stdlib.h>

#include "scan/autoscalers.h"

/* A pod that took longer has surely been ready before, since only its last change is exported. */
#define LONGEST_BOOT_SECONDS 3600.0

struct inventory {
    struct source *source;
    const struct cluster *cluster;
    struct queries queries;
    struct owners owners;
};

enum merge { ADD_UP, NEWEST_WINS };

static size_t first_known(const double *values, size_t count)
{
    size_t first = 0;

    while (first < count && isnan(values[first]))
        first++;
    return first;
}

static int compare_starts(const void *a, const void *b, void *count)
{
    size_t first = first_known(((const struct row *)a)->values, *(size_t *)count);
    size_t second = first_known(((const struct row *)b)->values, *(size_t *)count);

    return (first > second) - (first < second);
}

/* The first row gives up its values, so that they need no copy. */
static void merge_row(struct row *row, size_t count, enum merge merge, double **into)
{
    double *values = *into;

    if (!values) {
        *into = row->values;
        row->values = NULL;
        return;
    }
    for (size_t point = 0; point < count; point++)
        if (!isnan(row->values[point]))
            values[point] =
                row->values[point] + (merge == ADD_UP && !isnan(values[point]) ? values[point] : 0);
}

/* Merges a query's rows into one array of each workload, which is at `offset` in its struct. */
static bool read_by_owner(struct inventory *inventory, const char *promql, struct times times,
                          enum merge merge, size_t offset)
{
    struct rows rows;

    if (!source_read(inventory->source, promql, times, &rows))
        return false;
    if (merge == NEWEST_WINS && rows.count > 0)
        qsort_r(rows.all, rows.count, sizeof *rows.all, compare_starts, &times.count);
    for (size_t i = 0; i < rows.count; i++) {
        struct workload *workload = owners_find_row(&inventory->owners, &rows.all[i]);

        if (workload)
            merge_row(&rows.all[i], times.count, merge,
                      (double **)(void *)((char *)workload + offset));
    }
    source_free_rows(inventory->source->task, &rows);
    return true;
}

/* A Rollout has no count of its own, and an allow list may drop any. So each source fills gaps. */
static bool read_replicas(struct inventory *inventory)
{
    const struct queries *queries = &inventory->queries;
    const char *sources[] = {query_controller_replicas(queries),
                             query_replica_set_replicas(queries), query_pod_count(queries)};
    struct workloads *workloads = &inventory->owners.workloads;

    for (size_t next = 0; next < ARRAY_LENGTH(sources); next++) {
        bool is_needed = false;

        for (size_t i = 0; i < workloads->count; i++)
            is_needed |=
                workloads->all[i].exists && workloads->all[i].cpu && !workloads->all[i].replicas;
        if (!is_needed)
            break;
        if (!read_by_owner(inventory, sources[next], inventory->cluster->steps, ADD_UP,
                           offsetof(struct workload, other_replicas)))
            return false;
        for (struct workload *workload = workloads->all;
             workload < workloads->all + workloads->count; workload++) {
            if (workload->replicas) {
                arena_free(queries->arena, workload->other_replicas);
            } else {
                workload->replicas = workload->other_replicas;
                workload->counts_pods = next == ARRAY_LENGTH(sources) - 1;
            }
            workload->other_replicas = NULL;
        }
    }
    return true;
}

static bool read_missing_requests(struct inventory *inventory)
{
    struct rows rows;

    if (!source_read(inventory->source, query_containers_without_request(&inventory->queries),
                     last_time_of(inventory->cluster->hours), &rows))
        return false;
    for (size_t i = 0; i < rows.count; i++) {
        struct workload *workload = owners_find_row(&inventory->owners, &rows.all[i]);

        if (workload)
            workload->lacks_request |= rows.all[i].values[0] > 0;
    }
    return true;
}

struct boot {
    struct workload *workload;
    double seconds;
};

static int compare_boots(const void *a, const void *b)
{
    const struct boot *first = a, *second = b;

    if (first->workload != second->workload)
        return first->workload < second->workload ? -1 : 1;
    return (first->seconds > second->seconds) - (first->seconds < second->seconds);
}

/* A pod's boot ended when it was first ready. The median leaves out pods that waited for a node. */
static bool read_boots(struct inventory *inventory)
{
    struct task *task = inventory->source->task;
    struct times hours = inventory->cluster->hours;
    struct rows rows;
    size_t count = 0;

    if (!source_read(inventory->source, query_boot_seconds(&inventory->queries), hours, &rows))
        return false;

    struct boot *boots = arena_alloc(&task->arena, rows.count + 1, sizeof *boots);
    if (!boots)
        return false;
    for (size_t i = 0; i < rows.count; i++) {
        struct boot boot = {.workload = owners_find_row(&inventory->owners, &rows.all[i]),
                            .seconds = NAN};

        for (size_t hour = 0; hour < hours.count; hour++)
            boot.seconds = fmin(boot.seconds, rows.all[i].values[hour]);
        if (boot.workload && boot.seconds <= LONGEST_BOOT_SECONDS)
            boots[count++] = boot;
    }
    qsort(boots, count, sizeof *boots, compare_boots);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && boots[end].workload == boots[first].workload)
            end++;
        boots[first].workload->boot_seconds = boots[(first + end) / 2].seconds;
    }
    source_free_rows(task, &rows);
    return true;
}

static bool read_resources(struct inventory *inventory)
{
    const struct queries *queries = &inventory->queries;
    struct times hours = inventory->cluster->hours;

    return read_by_owner(inventory, query_request(queries, "cpu"), hours, NEWEST_WINS,
                         offsetof(struct workload, cpu_request)) &&
           read_by_owner(inventory, query_request(queries, "memory"), hours, NEWEST_WINS,
                         offsetof(struct workload, memory_request)) &&
           read_by_owner(inventory, query_memory_limit(queries), hours, NEWEST_WINS,
                         offsetof(struct workload, memory_limit)) &&
           read_by_owner(inventory, query_memory(queries), hours, ADD_UP,
                         offsetof(struct workload, memory));
}

bool inventory_read(struct source *source, const struct cluster *cluster, const char *namespace,
                    struct workloads *workloads)
{
    struct inventory inventory = {.source = source,
                                  .cluster = cluster,
                                  .queries = {.arena = &source->task->arena,
                                              .dialect = &cluster->dialect,
                                              .namespace = namespace}};

    if (!owners_read(source, &inventory.queries, cluster->hours, &inventory.owners))
        return false;
    *workloads = inventory.owners.workloads;
    return workloads->count == 0 ||
           (read_by_owner(&inventory, query_cpu(&inventory.queries, cluster->window_seconds),
                          cluster->steps, ADD_UP, offsetof(struct workload, cpu)) &&
            read_replicas(&inventory) && read_resources(&inventory) &&
            read_missing_requests(&inventory) && read_boots(&inventory) &&
            autoscalers_read(source, &inventory.queries, cluster->hours, &inventory.owners));
}
