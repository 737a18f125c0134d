/* A recommendation as JSON. */
#include "api/formats/json.h"
#include "api/formats/reason.h"

static void write_members(struct buffer *out, const struct answer *answer)
{
    const rs_recommendation *recommendation = answer->result;

    json_write_number(out, "servers", recommendation->servers);
    json_write_string(out, "reason", reason_for(answer));
    json_write_string(out, "policy", parameters_choice(&answer->input->parameters, policy));
    json_write_number(out, "needed_servers", recommendation->needed);
    json_write_number(out, "current_servers", recommendation->previous);
    if (answer->input->parameters.load_type == LOAD_SERVED)
        json_write_bool(out, "saturated", recommendation->is_saturated);
    if (reason_has_expectation(answer))
        json_write_number(out, "expected_load", recommendation->expected_load);
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    reply_write_json(out, answer, write_members);
}

const struct reply_format recommend_json_format = {
    .name = "json",
    .operation = &recommend_operation,
    .content_type = "application/json",
    .write = write_reply,
};
