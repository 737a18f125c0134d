#include "scan/owners.h"

#include <math.h>
#include <stdlib.h>

static int compare_owners(const void *a, const void *b)
{
    const struct owner *first = a, *second = b;
    int order = strcmp(first->name, second->name);

    return order != 0 ? order : strcmp(first->kind, second->kind);
}

/* Returns its index. Rows come in order, so one that was just added is found at once. */
static size_t add_workload(struct owners *owners, const struct row *row, bool exists)
{
    const char *kind = row_label(row, "owner_kind"), *name = row_label(row, "owner_name");
    struct workloads *workloads = &owners->workloads;

    for (size_t i = workloads->count; i-- > 0;) {
        if (strcmp(workloads->all[i].name, name) == 0 &&
            strcmp(workloads->all[i].kind, kind) == 0) {
            workloads->all[i].exists |= exists;
            return i;
        }
    }
    workloads->all[workloads->count] =
        (struct workload){.kind = kind, .name = name, .exists = exists, .boot_seconds = NAN};
    owners->all[owners->count++] =
        (struct owner){.kind = kind, .name = name, .workload = workloads->count};
    return workloads->count++;
}

static bool is_kind(const struct row *row, const char *kind)
{
    return strcmp(row_label(row, "owner_kind"), kind) == 0;
}

bool owners_read(struct source *source, const struct queries *queries, struct times hours,
                 struct owners *owners)
{
    struct task *task = source->task;
    struct rows sets, running;
    bool has_replica_sets = false;

    if (!source_read(
            source,
            query_state(queries, "kube_replicaset_owner", "replicaset, owner_kind, owner_name"),
            hours, &sets) ||
        !source_read(source, query_pod_count(queries), last_time_of(hours), &running))
        return false;

    size_t most = sets.count + running.count + 1;
    *owners = (struct owners){
        .workloads = {.all = arena_alloc(&task->arena, most, sizeof(struct workload))},
        .all = arena_alloc(&task->arena, 2 * most, sizeof(struct owner))};
    if (!owners->workloads.all || !owners->all)
        return false;
    for (size_t i = 0; i < sets.count; i++) {
        const struct row *row = &sets.all[i];

        if (is_kind(row, "Deployment") || is_kind(row, "Rollout")) {
            size_t workload = add_workload(owners, row, !isnan(row->values[hours.count - 1]));

            owners->all[owners->count++] = (struct owner){
                .kind = "ReplicaSet", .name = row_label(row, "replicaset"), .workload = workload};
        }
    }
    for (size_t i = 0; i < running.count; i++) {
        has_replica_sets |= is_kind(&running.all[i], "ReplicaSet");
        if (is_kind(&running.all[i], "StatefulSet"))
            add_workload(owners, &running.all[i], true);
    }
    if (has_replica_sets && sets.count == 0)
        return task_fail(
            task, FAULT_NO_DATA, NO_LOCATION,
            "Prometheus has no kube_replicaset_owner: let it through from kube-state-metrics");
    qsort(owners->all, owners->count, sizeof *owners->all, compare_owners);
    source_free_rows(task, &sets);
    source_free_rows(task, &running);
    return true;
}

struct workload *owners_find(const struct owners *owners, const char *kind, const char *name)
{
    const struct owner *found = bsearch(&(struct owner){.kind = kind, .name = name}, owners->all,
                                        owners->count, sizeof *owners->all, compare_owners);

    return found ? &owners->workloads.all[found->workload] : NULL;
}

struct workload *owners_find_row(const struct owners *owners, const struct row *row)
{
    return owners_find(owners, row_label(row, "owner_kind"), row_label(row, "owner_name"));
}
