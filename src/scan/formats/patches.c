#include "scan/formats/patches.h"

#include <math.h>

#include "api/formats/kubernetes.h"
#include "scan/formats/words.h"

static void write_head(struct buffer *out, const struct finding *finding, const char *version,
                       const char *kind, const char *name)
{
    struct arena *arena = out->arena;

    buffer_printf(out,
                  "apiVersion: %s\n"
                  "kind: %s\n"
                  "metadata: {name: %s, namespace: %s}\n"
                  "spec:\n"
                  "  scaleTargetRef: {apiVersion: %s, kind: %s, name: %s}\n",
                  version, kind, quoted(arena, name), quoted(arena, finding->namespace),
                  strcmp(finding->kind, "Rollout") == 0 ? "argoproj.io/v1alpha1" : "apps/v1",
                  finding->kind, quoted(arena, finding->name));
}

static void write_scaled_object_spec(struct buffer *out, const struct finding *finding)
{
    buffer_printf(out,
                  "  minReplicaCount: %d\n"
                  "  maxReplicaCount: %d\n"
                  "  triggers:\n"
                  "    - {type: cpu, metricType: Utilization, metadata: {value: \"%.0f\"}}\n"
                  "  advanced:\n"
                  "    horizontalPodAutoscalerConfig:\n"
                  "      behavior:\n"
                  "        scaleUp: {stabilizationWindowSeconds: 0}\n"
                  "        scaleDown: {stabilizationWindowSeconds: %.0f}\n",
                  finding->settings.min_servers, finding->limits.range.most,
                  100 * finding->settings.utilization, finding->settings.window_seconds);
}

void write_patch(struct buffer *out, const struct finding *finding)
{
    struct text name = text_of(finding->hpa.name ? finding->hpa.name : finding->name);
    double saving = finding_saving(finding);

    buffer_printf(out, "# This %s %.0f a month.%s\n", saving < 0 ? "adds" : "saves", fabs(saving),
                  finding->hpa.name
                      ? ""
                      : " It is new, so take `replicas` out of the workload's own manifest.");
    for (size_t i = 0; i < finding->warning_count; i++)
        buffer_printf(out, "# Warning: %s\n", printable(out->arena, finding->warnings[i].detail));
    /* KEDA would undo a change to its HPA. */
    if (finding->hpa.name && text_skip(&name, KEDA_HPA_PREFIX)) {
        write_head(out, finding, "keda.sh/v1alpha1", "ScaledObject", name.at);
        write_scaled_object_spec(out, finding);
    } else {
        write_head(out, finding, "autoscaling/v2", "HorizontalPodAutoscaler", name.at);
        kubernetes_write_hpa_spec(out, finding->settings, &finding->limits);
    }
}

static void write_report(struct task *task, struct buffer *out, const struct report *report)
{
    size_t count;
    const struct finding *findings = report_findings(report, &count);

    for (size_t i = 0; i < count && task_ok(task); i++) {
        if (finding_has_change(&findings[i])) {
            buffer_add(out, "---\n");
            write_patch(out, &findings[i]);
        }
    }
    if (report_totals(report).changes == 0)
        buffer_add(out, "# There is nothing to change.\n");
}

const struct report_format report_patches = {
    .name = "patches", .content_type = "application/yaml", .write = write_report};
