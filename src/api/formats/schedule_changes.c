/* A schedule as JSON that lists only the steps in which the count changes. */
#include "api/formats/json.h"
#include "api/formats/optimum.h"
#include "api/operations/schedule.h"

static void write_change(struct buffer *out, const struct answer *answer, size_t step, bool rising)
{
    const struct trace *trace = &answer->input->trace;
    bool timed = trace->dated && (trace->step_seconds > 0 || step == 0);
    int64_t time = timed ? answer_time_of(answer, step) : 0;

    json_write_open(out, NULL, '{');
    json_write_number(out, "step", (double)step);
    if (timed)
        json_write_time(out, "time", time);
    json_write_number(out, "servers", schedule_of(answer)->servers[step]);
    if (rising && answer->timing.boot_seconds > 0) {
        json_write_number(out, "ask_step", (double)step - (double)rs_boot_steps(answer->timing));
        if (timed)
            json_write_time(out, "ask_time", time - llround(answer->timing.boot_seconds * 1000));
    }
    json_write_close(out, '}');
}

/* The first step is always listed, so that the list can be used without the request. */
static void write_members(struct buffer *out, const struct answer *answer)
{
    const struct optimum *schedule = schedule_of(answer);
    int32_t before = answer->problem.initial_servers;

    reply_write_method_and_trace(out, answer, &schedule->result);
    json_write_open(out, "changes", '[');
    for (size_t step = 0; step < answer->problem.steps; before = schedule->servers[step++])
        if (step == 0 || schedule->servers[step] != before)
            write_change(out, answer, step, schedule->servers[step] > before);
    json_write_close(out, ']');
    schedule_write_costs(out, answer);
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    reply_write_json(out, answer, write_members);
}

const struct reply_format schedule_changes_format = {
    .name = "changes",
    .operation = &schedule_operation,
    .content_type = "application/json",
    .write = write_reply,
};
