/* A KEDA ScaledObject, in JSON, with a cron trigger for each stretch of one count. */
#include "api/formats/timetable.h"
#include "json/writer.h"

enum { KEDA_DEFAULT_MAX_REPLICAS = 100 };

static unsigned days_of(const struct timetable *timetable, const struct change *change)
{
    return timetable->period == MINUTES_A_DAY ? EVERY_DAY : 1U << change->minute / MINUTES_A_DAY;
}

static void write_trigger(struct buffer *out, const struct answer *answer,
                          const struct timetable *timetable, size_t index)
{
    const struct change *start = &timetable->changes[index],
                        *end = &timetable->changes[(index + 1) % timetable->count];

    json_write_open(out, NULL, '{');
    json_write_string(out, "type", "cron");
    json_write_string(out, "name", arena_printf(out->arena, "rightsize-%03zu", index + 1));
    json_write_open(out, "metadata", '{');
    json_write_string(out, "timezone", plan_timezone(answer));
    json_write_string(out, "start", plan_cron(answer, days_of(timetable, start), start->minute));
    json_write_string(out, "end", plan_cron(answer, days_of(timetable, end), end->minute));
    json_write_string(out, "desiredReplicas", arena_printf(out->arena, "%d", start->servers));
    json_write_close(out, '}');
    json_write_close(out, '}');
}

static void write_spec(struct buffer *out, const struct answer *answer, const char *name)
{
    const struct parameters *given = &answer->input->parameters;
    struct timetable timetable = plan_of(answer)->plan.timetable;
    int32_t fewest = INT32_MAX, most = 0;

    /* A trigger must end, so a fixed count is two of them, at hours when no clocks change. */
    if (timetable.count == 1) {
        int32_t servers = timetable.changes->servers;

        timetable = (struct timetable){.period = MINUTES_A_DAY,
                                       .changes = {{.minute = 6 * 60, .servers = servers},
                                                   {.minute = 18 * 60, .servers = servers}},
                                       .count = 2};
    }
    json_write_open(out, "scaleTargetRef", '{');
    json_write_string(out, "name", name);
    json_write_close(out, '}');
    json_write_open(out, "triggers", '[');
    for (size_t i = 0; i < timetable.count; i++) {
        fewest = min_i32(fewest, timetable.changes[i].servers);
        most = max_i32(most, timetable.changes[i].servers);
        if (timetable.changes[i].servers > 0) /* KEDA refuses 0, which is what no trigger means */
            write_trigger(out, answer, &timetable, i);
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
