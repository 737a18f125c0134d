/* A KEDA ScaledObject, in JSON, with a cron trigger for each stretch of one count. */
#include "api/formats/kubernetes.h"
#include "api/formats/timetable.h"
#include "api/operations/phrases.h"
#include "json/writer.h"
#include "plan/tolerance.h"

/* KEDA puts "keda-hpa-" before the name, and the result must fit in a label. */
enum { KEDA_DEFAULT_MAX_REPLICAS = 100, KEDA_LONGEST_NAME = 54 };

struct triggers {
    struct buffer *out;
    const struct answer *answer;
    int period;
    unsigned days_without_midnight;
    size_t count;
};

static const char *cron_of(const struct triggers *triggers, int minute)
{
    minute %= triggers->period;
    return plan_cron(triggers->answer,
                     triggers->period == MINUTES_A_DAY ? EVERY_DAY : 1U << minute / MINUTES_A_DAY,
                     minute);
}

static void write_trigger(struct triggers *triggers, int start, int end, int32_t servers)
{
    struct buffer *out = triggers->out;

    json_write_open(out, NULL, '{');
    json_write_string(out, "type", "cron");
    json_write_string(out, "name", arena_printf(out->arena, "rightsize-%03zu", ++triggers->count));
    json_write_open(out, "metadata", '{');
    json_write_string(out, "timezone", plan_timezone(triggers->answer));
    json_write_string(out, "start", cron_of(triggers, start));
    json_write_string(out, "end", cron_of(triggers, end));
    json_write_string(out, "desiredReplicas", arena_printf(out->arena, "%d", servers));
    json_write_close(out, '}');
    json_write_close(out, '}');
}

/* Whether this is 00:00 or 01:00 on a day that may have no midnight, or on a day beside one. */
static bool is_unsafe_to_cross(const struct triggers *triggers, int hour)
{
    for (int day = hour / 24 - 1; day <= hour / 24 + 1; day++)
        if (triggers->days_without_midnight >> (day + DAYS_A_WEEK) % DAYS_A_WEEK & 1)
            return hour % 24 <= 1;
    return false;
}

/*
 * KEDA's cron library loses track of a day that has no midnight, so triggers are cut round one.
 * The minute between two pieces is bridged by the HPA, which waits five before it scales down.
 */
static void write_stretch(struct triggers *triggers, int start, int end, int32_t servers)
{
    for (int hour = start / 60 + 1; 60 * hour <= end; hour++) {
        int cut = 60 * hour;

        if (is_unsafe_to_cross(triggers, hour)) {
            write_trigger(triggers, start < cut - 1 ? start : cut - 2, cut - 1, servers);
            start = cut;
        }
    }
    if (start < end)
        write_trigger(triggers, start, end, servers);
}

static struct timetable timetable_for_hpa(const struct answer *answer)
{
    const struct parameters *given = &answer->input->parameters;
    struct timetable timetable = plan_of(answer)->plan.timetable;
    double added = timetable_clear_tolerance(
        &timetable, parameters_has(given, max_scale_up) ? (int32_t)given->max_scale_up : INT32_MAX,
        parameters_has(given, max_scale_down) ? (int32_t)given->max_scale_down : INT32_MAX);
    int32_t servers = timetable.changes->servers;

    if (added > 0)
        task_warn(
            answer->task, "raised_for_tolerance", 1,
            arena_printf(&answer->task->arena,
                         "an HPA ignores changes of up to 10%%, so some counts are higher than "
                         "planned, which adds %s to the server-hours",
                         phrase_percent(answer, added)));
    if (timetable.count > 1)
        return timetable;
    /* A trigger must end, so a fixed count is two of them, at hours when no clocks change. */
    return (struct timetable){.period = MINUTES_A_DAY,
                              .changes = {{.minute = 6 * 60, .servers = servers},
                                          {.minute = 18 * 60, .servers = servers}},
                              .count = 2};
}

static void write_spec(struct buffer *out, const struct answer *answer, const char *name)
{
    const struct parameters *given = &answer->input->parameters;
    struct timetable timetable = timetable_for_hpa(answer);
    struct triggers triggers = {.out = out, .answer = answer, .period = timetable.period};
    int32_t fewest = INT32_MAX, most = 0;

    if (timetable.period == MINUTES_A_WEEK)
        triggers.days_without_midnight =
            timetable_days_without_midnight(answer->input->zone, plan_time_of(answer, 0));
    json_write_open(out, "scaleTargetRef", '{');
    json_write_string(out, "name", name);
    json_write_close(out, '}');
    json_write_open(out, "triggers", '[');
    for (size_t i = 0; i < timetable.count; i++) {
        fewest = min_i32(fewest, timetable.changes[i].servers);
        most = max_i32(most, timetable.changes[i].servers);
        if (timetable.changes[i].servers > 0) /* KEDA refuses 0, which is what no trigger means */
            write_stretch(&triggers, timetable.changes[i].minute, timetable_end_of(&timetable, i),
                          timetable.changes[i].servers);
    }
    json_write_close(out, ']');
    json_write_number(out, "minReplicaCount", fewest);
    json_write_number(out, "maxReplicaCount",
                      parameters_has(given, max_servers)
                          ? given->max_servers.value
                          : max_i32(most, KEDA_DEFAULT_MAX_REPLICAS));
    if (most == 0)
        fault_set(&answer->task->fault, FAULT_INVALID_PARAMETER, IN_FIELD("min_servers"),
                  "the plan never runs a server, and KEDA needs a trigger: set min_servers to 1");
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
