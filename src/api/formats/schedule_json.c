/* A schedule as JSON. */
#include "api/formats/json.h"
#include "api/formats/optimum.h"
#include "api/operations/schedule.h"

static void write_members(struct buffer *out, const struct answer *answer)
{
    const struct optimum *schedule = schedule_of(answer);

    reply_write_method_and_trace(out, answer, &schedule->result);
    json_write_counts(out, "servers", schedule->servers, answer->problem.steps);
    schedule_write_costs(out, answer);
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    reply_write_json(out, answer, write_members);
}

const struct reply_format schedule_json_format = {
    .name = "json",
    .operation = &schedule_operation,
    .content_type = "application/json",
    .write = write_reply,
};
