#include "scan/report.h"

#include <stdlib.h>

static void keep(struct report *report, const char **text)
{
    if (*text)
        *text = arena_copy(&report->task.arena, *text, strlen(*text));
}

void report_add(struct report *report, struct finding finding)
{
    keep(report, &finding.kind);
    keep(report, &finding.name);
    keep(report, &finding.skipped.detail);
    keep(report, &finding.hpa.name);
    for (size_t i = 0; i < finding.warning_count; i++)
        keep(report, &finding.warnings[i].detail);
    buffer_append(&report->findings, &finding, sizeof finding);
}

void report_add_failure(struct report *report, const char *namespace, const char *detail)
{
    keep(report, &detail);
    buffer_append(&report->failures, &(struct failure){.namespace = namespace, .detail = detail},
                  sizeof(struct failure));
}

static int compare_findings(const void *a, const void *b)
{
    const struct finding *first = a, *second = b;
    int order = !!first->skipped.code - !!second->skipped.code;

    if (order == 0)
        order = (finding_saving(first) < finding_saving(second)) -
                (finding_saving(first) > finding_saving(second));
    if (order == 0)
        order = strcmp(first->namespace, second->namespace);
    if (order == 0)
        order = strcmp(first->name, second->name);
    return order != 0 ? order : strcmp(first->kind, second->kind);
}

void report_rank(struct report *report)
{
    size_t count;
    struct finding *findings = report_findings(report, &count);

    if (count > 0)
        qsort(findings, count, sizeof *findings, compare_findings);
}

struct totals report_totals(const struct report *report)
{
    struct totals totals = {0};
    size_t count;
    const struct finding *findings = report_findings(report, &count);

    for (size_t i = 0; i < count && !findings[i].skipped.code; i++) {
        totals.cost_per_month += findings[i].today.cost_per_month;
        totals.saving_per_month += finding_saving(&findings[i]);
        totals.pool_saving_per_month += finding_pool_saving(&findings[i]);
        totals.workloads++;
        totals.changes += finding_has_change(&findings[i]);
    }
    return totals;
}

void report_assumptions(const struct report *report, struct arena *arena,
                        const char *sentences[ASSUMPTION_COUNT])
{
    const struct cluster *cluster = &report->cluster;

    sentences[0] = report->max_unserved > 0
                       ? arena_printf(arena,
                                      "Each workload may drop %g%% of its load, as you asked. That "
                                      "can be more risk than it runs today.",
                                      100 * report->max_unserved)
                       : "Each workload keeps the risk of dropping load that it runs today, or "
                         "0.01% if that is more.";
    sentences[1] = arena_printf(arena, "An hour of a core costs %g (%s), and of a GiB %g (%s).",
                                cluster->cpu_price, cluster->cpu_price_source,
                                cluster->memory_price, cluster->memory_price_source);
    sentences[2] = "A pod costs what it requests. A saving is money only if the cluster then runs "
                   "fewer nodes.";
    sentences[3] = "A pod is full when it uses its CPU request, and all of its CPU use, start-up "
                   "included, is load.";
    sentences[4] =
        arena_printf(arena, "The load is a mean over %lld minutes, so shorter bursts are not seen.",
                     (long long)cluster->window_seconds / 60);
}
