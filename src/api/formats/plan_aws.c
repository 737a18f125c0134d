/* An array of inputs for `aws autoscaling batch-put-scheduled-update-group-action`. */
#include "api/formats/timetable.h"
#include "base/clock.h"
#include "json/writer.h"

enum { ACTIONS_A_BATCH = 50, LATEST_RUN_MS = 10 * MINUTE_MS };

/*
 * Only MinSize is set, so that the group's own policies can still add servers. AWS runs an action
 * at its StartTime, so that is one of its own times. EndTime leaves room for the last to run late.
 */
static void write_action(struct buffer *out, const struct answer *answer,
                         const struct action *action, size_t index)
{
    const struct timetable_entry *entry = &action->entry;

    json_write_open(out, NULL, '{');
    json_write_string(out, "ScheduledActionName",
                      arena_printf(out->arena, "rightsize-%03zu", index + 1));
    if (action->first != INT64_MIN)
        json_write_time(out, "StartTime", action->first);
    if (action->first != action->last) {
        if (action->last != INT64_MAX)
            json_write_time(out, "EndTime", action->last + LATEST_RUN_MS);
        json_write_string(out, "Recurrence",
                          plan_cron(answer, EVERY_MONTH, entry->days, entry->minute));
        json_write_string(out, "TimeZone", plan_timezone(answer));
    }
    json_write_number(out, "MinSize", entry->servers);
    json_write_close(out, '}');
}

/* AWS refuses a time that is past. If all of the events are, the plan is shown as it would have
 * been. */
static int64_t moment_of_use(const struct answer *answer, int64_t now)
{
    const struct plan *plan = &plan_of(answer)->plan;
    bool is_past = course_span(&plan->course).end < now && plan->course.start + WEEK_MS < now;

    if (is_past && course_exception_count(&plan->course) > 0)
        task_warn(answer->task, "events_past", 1,
                  "the plan's events are over, and AWS refuses actions in the past: send a history "
                  "that reaches the present");
    return is_past ? plan_earliest_use(plan) : max_i64(now, plan_earliest_use(plan));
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
static void say_count_now(const struct answer *answer, const char *name, int64_t now)
{
    struct arena *arena = &answer->task->arena;
    int64_t until;
    int32_t servers = course_at(&plan_of(answer)->plan.course, now, &until);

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
    const struct course *course = &plan_of(answer)->plan.course;
    int64_t now = (int64_t)(clock_wall_time() * 1000);
    struct action *actions;
    size_t count = actions_list(course, moment_of_use(answer, now), &actions);

    if (count > ACTIONS_A_GROUP)
        fault_set(&answer->task->fault, FAULT_INVALID_PARAMETER,
                  IN_FIELD(answer->input->parameters.max_changes > ACTIONS_A_GROUP ? "max_changes"
                                                                                   : "events"),
                  "the timetable has %zu actions, and AWS allows a group %d: %s", count,
                  ACTIONS_A_GROUP,
                  answer->input->parameters.max_changes > ACTIONS_A_GROUP
                      ? "lower max_changes"
                      : "leave some events out, or loosen the limits on the rate");
    say_count_now(answer, name, now);
    plan_warn_of_caps(answer, "a scaling policy");
    json_write_open(out, NULL, '[');
    for (size_t first = 0; first < count; first += ACTIONS_A_BATCH) {
        json_write_open(out, NULL, '{');
        json_write_string(out, "AutoScalingGroupName", name);
        json_write_open(out, "ScheduledUpdateGroupActions", '[');
        for (size_t index = first; index < min_size(count, first + ACTIONS_A_BATCH); index++)
            write_action(out, answer, &actions[index], index);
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
