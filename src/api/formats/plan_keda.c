/* A KEDA ScaledObject, in JSON, with a cron trigger for each stretch of one count. */
#include "api/formats/keda_triggers.h"
#include "api/formats/kubernetes.h"
#include "api/formats/timetable.h"
#include "api/operations/phrases.h"
#include "json/writer.h"
#include "plan/tolerance.h"

/* KEDA puts "keda-hpa-" before the name, and the result must fit in a label. */
enum { KEDA_LONGEST_NAME = 54 };

static void write_cpu_trigger(struct buffer *out, const struct answer *answer,
                              rs_hpa_settings settings)
{
    double percent = 100 * settings.utilization;

    if (fabs(percent - round(percent)) > 1e-9)
        fault_set(&answer->task->fault, FAULT_INVALID_PARAMETER, IN_FIELD("hpa_utilization"),
                  "Kubernetes takes a target in whole percent: round hpa_utilization");
    if (settings.window_seconds > RS_LONGEST_HPA_WINDOW)
        fault_set(&answer->task->fault, FAULT_INVALID_PARAMETER, IN_FIELD("hpa_window_seconds"),
                  "Kubernetes takes a window of up to an hour: lower hpa_window_seconds");
    json_write_open(out, NULL, '{');
    json_write_string(out, "type", "cpu");
    json_write_string(out, "metricType", "Utilization");
    json_write_open(out, "metadata", '{');
    json_write_string(out, "value", arena_printf(out->arena, "%.0f", percent));
    json_write_close(out, '}');
    json_write_close(out, '}');
    plan_warn_of_caps(answer, "the CPU trigger");
}

static void write_direction(struct buffer *out, const char *name, double window, int32_t limit,
                            double period)
{
    json_write_open(out, name, '{');
    json_write_number(out, "stabilizationWindowSeconds", ceil(window));
    if (limit == 0) {
        json_write_string(out, "selectPolicy", "Disabled");
    } else if (limit < RS_MAX_SERVERS) {
        json_write_open(out, "policies", '[');
        json_write_open(out, NULL, '{');
        json_write_string(out, "type", "Pods");
        json_write_number(out, "value", limit);
        json_write_number(out, "periodSeconds", period);
        json_write_close(out, '}');
        json_write_close(out, ']');
    }
    json_write_close(out, '}');
}

static void write_behavior(struct buffer *out, const rs_hpa *hpa)
{
    const rs_hpa_limits *limits = &hpa->limits;

    json_write_open(out, "advanced", '{');
    json_write_open(out, "horizontalPodAutoscalerConfig", '{');
    json_write_open(out, "behavior", '{');
    write_direction(out, "scaleUp", 0, limits->max_scale_up, limits->period_seconds);
    write_direction(out, "scaleDown", hpa->settings.window_seconds, limits->max_scale_down,
                    limits->period_seconds);
    buffer_add(out, "}}}");
}

static void write_spec(struct buffer *out, const struct answer *answer, const char *name)
{
    const struct plan *plan = &plan_of(answer)->plan;
    bool has_hpa = parameters_has(&answer->input->parameters, hpa_utilization);
    struct course course;
    double added = course_clear_tolerance(&plan->course, &answer->problem.rules, &course);
    rs_range range = course_range(&course);

    if (added > 0)
        task_warn(
            answer->task, "raised_for_tolerance", 1,
            arena_printf(&answer->task->arena,
                         "an HPA ignores changes of up to 10%%, so some counts are higher than "
                         "planned, which adds %s to the server-hours",
                         phrase_percent(answer, added)));
    if (range.most == 0 && !has_hpa)
        fault_set(&answer->task->fault, FAULT_INVALID_PARAMETER, IN_FIELD("min_servers"),
                  "the plan never runs a server, and KEDA needs a trigger: set min_servers to 1");

    json_write_open(out, "scaleTargetRef", '{');
    json_write_string(out, "name", name);
    json_write_close(out, '}');
    json_write_open(out, "triggers", '[');
    keda_write_cron_triggers(out, answer, &course);
    if (has_hpa)
        write_cpu_trigger(out, answer, plan->hpa.settings);
    json_write_close(out, ']');
    json_write_number(out, "minReplicaCount",
                      max_i32(range.fewest, plan->hpa.settings.min_servers));
    json_write_number(out, "maxReplicaCount", plan->hpa.limits.range.most);
    if (has_hpa)
        write_behavior(out, &plan->hpa);
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    const char *name =
        answer->input->parameters.name ? answer->input->parameters.name : "rightsize";

    if (!kubernetes_accepts_name(name, KEDA_LONGEST_NAME))
        fault_set(&answer->task->fault, FAULT_INVALID_PARAMETER, IN_FIELD("name"),
                  "KEDA would refuse the name '%.64s': set name to at most %d lower-case letters, "
                  "digits and hyphens, with no hyphen at either end",
                  name, KEDA_LONGEST_NAME);
    json_write_open(out, NULL, '{');
    json_write_string(out, "apiVersion", "keda.sh/v1alpha1");
    json_write_string(out, "kind", "ScaledObject");
    json_write_open(out, "metadata", '{');
    json_write_string(out, "name", name);
    json_write_close(out, '}');
    json_write_open(out, "spec", '{');
    write_spec(out, answer, name);
    buffer_add(out, "}}\n");
}

const struct reply_format plan_keda_format = {
    .name = "keda",
    .operation = &plan_operation,
    .content_type = "application/json",
    .omits_warnings = true,
    .write = write_reply,
};
