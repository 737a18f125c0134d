/* A mix as JSON. */
#include "api/formats/json.h"
#include "api/operations/mix.h"

static double server_seconds_of(const struct answer *answer, size_t type)
{
    int64_t server_steps = 0;

    for (size_t step = 0; step < answer->problem.steps; step++)
        server_steps += mix_servers(answer, type)[step];
    return (double)server_steps * answer->timing.step_seconds;
}

static void write_members(struct buffer *out, const struct answer *answer)
{
    const struct server_types *types = &mix_of(answer)->types;
    const struct mix *mix = &mix_of(answer)->mix;

    reply_write_trace(out, answer);
    json_write_open(out, "types", '[');
    for (size_t type = 0; type < types->count; type++) {
        reply_open_cost(out, NULL, answer, &mix->type_costs[type]);
        json_write_string(out, "name", types->all[type].name);
        json_write_number(out, "server_capacity", types->all[type].server_capacity);
        reply_write_server_hours(out, answer, server_seconds_of(answer, type));
        json_write_counts(out, "servers", mix_servers(answer, type), answer->problem.steps);
        json_write_close(out, '}');
    }
    json_write_close(out, ']');
    reply_open_total(out, answer, &mix->cost);
    json_write_close(out, '}');
    json_write_number(out, "lower_bound", mix->lower_bound);
    json_write_number(out, "gap", mix_gap(mix));
    json_write_open(out, "baselines", '{');
    if (mix->best_single_type < types->count) {
        reply_open_cost(out, "best_single_type", answer, &mix->best_single_cost);
        json_write_string(out, "name", types->all[mix->best_single_type].name);
        json_write_number(out, "saving", reply_saving(&mix->cost, &mix->best_single_cost));
        json_write_close(out, '}');
    } else {
        json_write_number(out, "best_single_type", NAN);
    }
    json_write_close(out, '}');
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    reply_write_json(out, answer, write_members);
}

const struct reply_format mix_json_format = {
    .name = "json",
    .operation = &mix_operation,
    .content_type = "application/json",
    .write = write_reply,
};
