/* An array of inputs for `aws autoscaling batch-put-scheduled-update-group-action`. */
#include "api/formats/timetable.h"
#include "base/clock.h"
#include "json/writer.h"

enum { ACTIONS_A_BATCH = 50, ACTIONS_A_GROUP = 125 };

/* Only MinSize is set, so that the group's own policies can still add servers. */
static void write_action(struct buffer *out, const struct answer *answer, size_t index)
{
    const struct timetable_entry *entry = &plan_of(answer)->entries[index];

    json_write_open(out, NULL, '{');
    json_write_string(out, "ScheduledActionName",
                      arena_printf(out->arena, "rightsize-%03zu", index + 1));
    json_write_string(out, "Recurrence", plan_cron(answer, entry->days, entry->minute));
    json_write_string(out, "TimeZone", plan_timezone(answer));
    json_write_number(out, "MinSize", entry->servers);
    json_write_close(out, '}');
}

static const char *quote_for_shell(struct arena *arena, const char *word)
{
    struct buffer quoted = {.arena = arena};

    buffer_add(&quoted, "'");
    for (; *word; word++)
        if (*word == '\'')
            buffer_add(&quoted, "'\\''");
        else
            buffer_printf(&quoted, "%c", *word);
    buffer_add(&quoted, "'");
    return buffer_text(&quoted);
}

/* AWS runs an action only when its time next comes, which can be days away. */
static void say_count_now(const struct answer *answer, const char *name)
{
    struct arena *arena = &answer->task->arena;
    int64_t until;
    int32_t servers = timetable_at(&plan_of(answer)->plan.timetable, answer->input->zone,
                                   (int64_t)(clock_wall_time() * 1000), &until);

    task_warn(
        answer->task, "set_now", 1,
        arena_printf(
            arena,
            "nothing changes until the next action, so also set the count for now: aws "
            "autoscaling update-auto-scaling-group --auto-scaling-group-name=%s --min-size %d",
            quote_for_shell(arena, name), servers));
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    const char *given = answer->input->parameters.name, *name = given ? given : "rightsize";
    size_t count = plan_of(answer)->entry_count;

    if (count > ACTIONS_A_GROUP)
        fault_set(&answer->task->fault, FAULT_INVALID_PARAMETER, IN_FIELD("max_changes"),
                  "the timetable has %zu actions, and AWS allows a group %d: lower max_changes",
                  count, ACTIONS_A_GROUP);
    say_count_now(answer, name);
    json_write_open(out, NULL, '[');
    for (size_t first = 0; first < count; first += ACTIONS_A_BATCH) {
        json_write_open(out, NULL, '{');
        json_write_string(out, "AutoScalingGroupName", name);
        json_write_open(out, "ScheduledUpdateGroupActions", '[');
        for (size_t index = first; index < min_size(count, first + ACTIONS_A_BATCH); index++)
            write_action(out, answer, index);
        json_write_close(out, ']');
        json_write_close(out, '}');
    }
    buffer_add(out, "]\n");
}

const struct reply_format plan_aws_format = {
    .name = "aws",
    .operation = &plan_operation,
    .content_type = "application/json",
    .omits_warnings = true,
    .write = write_reply,
};
