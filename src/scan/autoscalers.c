#include "scan/autoscalers.h"

#include <math.h>

#define HPA_LABEL "horizontalpodautoscaler"

struct hpa_rows {
    struct rows info, minimums, maximums, targets;
    size_t hours;
};

static double latest(const struct hpa_rows *rows, const struct row *row)
{
    return row ? row->values[rows->hours - 1] : NAN;
}

static bool has_changed(const struct hpa_rows *rows, const struct row *row)
{
    for (size_t hour = 0; row && hour < rows->hours; hour++)
        if (!isnan(row->values[hour]) && row->values[hour] != latest(rows, row))
            return true;
    return false;
}

static const struct row *find_present(const struct hpa_rows *rows, struct rows among,
                                      const char *name)
{
    for (size_t i = 0; i < among.count; i++)
        if (!isnan(latest(rows, &among.all[i])) &&
            strcmp(row_label(&among.all[i], HPA_LABEL), name) == 0)
            return &among.all[i];
    return NULL;
}

static struct workload *find_named(const struct owners *owners, const char *name)
{
    static const char *const kinds[] = {"Deployment", "Rollout", "StatefulSet"};
    struct workload *found = NULL;

    for (size_t i = 0; i < ARRAY_LENGTH(kinds) && !found; i++)
        found = owners_find(owners, kinds[i], name);
    return found;
}

/* Allow lists often drop the metric that names the target. Most HPAs are named after theirs. */
static struct workload *guess_target(struct arena *arena, const struct owners *owners,
                                     const char *hpa)
{
    struct workload *found = find_named(owners, hpa);
    struct text name = text_of(hpa);

    if (found)
        return found;
    if (!text_skip(&name, KEDA_HPA_PREFIX))
        text_skip(&name, "hpa-");
    if (text_length(name) > 4 && strcmp(name.end - 4, "-hpa") == 0)
        name.end -= 4;
    return find_named(owners, arena_copy(arena, name.at, text_length(name)));
}

static void read_targets(struct arena *arena, const struct hpa_rows *rows, struct autoscaler *hpa)
{
    for (size_t i = 0; i < rows->targets.count; i++) {
        const struct row *row = &rows->targets.all[i];
        const char *metric = row_label(row, "metric_name"),
                   *container = row_label(row, "container");
        /* A scrape's own label can stand where the HPA's is empty. */
        bool is_for_pod = !*container || strstr(container, "kube-") == container;

        if (strcmp(row_label(row, HPA_LABEL), hpa->name) != 0)
            continue;
        hpa->has_changed |= has_changed(rows, row);
        if (isnan(latest(rows, row)))
            continue;
        if (strcmp(metric, "cpu") != 0)
            hpa->other_metric = metric;
        else if (!is_for_pod)
            hpa->other_metric = arena_printf(arena, "the CPU of the container %s", container);
        else if (strcmp(row_label(row, "metric_target_type"), "utilization") == 0)
            hpa->utilization = latest(rows, row) / 100;
        else
            hpa->cores = latest(rows, row);
    }
}

static void attach(struct arena *arena, const struct hpa_rows *rows, const struct row *maximum,
                   const struct owners *owners)
{
    const char *name = row_label(maximum, HPA_LABEL);
    const struct row *info = find_present(rows, rows->info, name),
                     *minimum = find_present(rows, rows->minimums, name);
    struct workload *workload = info ? owners_find(owners, row_label(info, "scaletargetref_kind"),
                                                   row_label(info, "scaletargetref_name"))
                                     : guess_target(arena, owners, name);

    for (size_t i = 0; !workload && !info && i < owners->workloads.count; i++)
        owners->workloads.all[i].unmatched_hpa = name;
    if (!workload)
        return;
    workload->hpa = (struct autoscaler){.name = name,
                                        .min_replicas = latest(rows, minimum),
                                        .max_replicas = latest(rows, maximum),
                                        .utilization = NAN,
                                        .cores = NAN,
                                        .is_matched_by_name = !info,
                                        .has_changed = has_changed(rows, minimum) ||
                                                       has_changed(rows, maximum)};
    read_targets(arena, rows, &workload->hpa);
}

bool autoscalers_read(struct source *source, const struct queries *queries, struct times hours,
                      const struct owners *owners)
{
    struct hpa_rows rows = {.hours = hours.count};

    if (!source_read(source, query_state(queries, HPA_METRIC "_spec_max_replicas", HPA_LABEL),
                     hours, &rows.maximums))
        return false;
    if (rows.maximums.count == 0)
        return true;
    if (!source_read(source, query_state(queries, HPA_METRIC "_spec_min_replicas", HPA_LABEL),
                     hours, &rows.minimums) ||
        !source_read(source,
                     query_state(queries, HPA_METRIC "_info",
                                 HPA_LABEL ", scaletargetref_kind, scaletargetref_name"),
                     hours, &rows.info) ||
        !source_read(source, query_hpa_targets(queries), hours, &rows.targets))
        return false;
    for (size_t i = 0; i < rows.maximums.count; i++)
        if (!isnan(latest(&rows, &rows.maximums.all[i])))
            attach(&source->task->arena, &rows, &rows.maximums.all[i], owners);
    return task_ok(source->task);
}
