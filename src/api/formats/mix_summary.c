/* A mix for a person at a terminal. */
#include "api/formats/summary.h"
#include "api/operations/mix.h"

/* Returns how many types it has left out, because they never run. */
static size_t write_table(struct buffer *out, const struct answer *answer)
{
    const struct server_types *types = &mix_of(answer)->types;
    const struct mix *mix = &mix_of(answer)->mix;
    size_t unused = 0;

    summary_write_cost_heading(out, "type", answer);
    buffer_printf(out, " %14s\n", "servers");
    for (size_t type = 0; type < types->count; type++) {
        int32_t fewest, most;

        answer->run.kernels->min_max(mix_servers(answer, type), answer->problem.steps, &fewest,
                                     &most);
        unused += most == 0;
        if (most == 0)
            continue;
        summary_write_cost(out, types->all[type].name, answer, &mix->type_costs[type]);
        buffer_printf(out, " %14s\n", arena_printf(out->arena, "%d to %d", fewest, most));
    }
    buffer_add(out, "\n");
    return unused;
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    const struct server_types *types = &mix_of(answer)->types;
    const struct mix *mix = &mix_of(answer)->mix;

    buffer_printf(out, "This mix costs %s. No mix can cost less%s%s.\n",
                  phrase_cost(answer, mix->cost.total), mix_gap(mix) > 0 ? " than " : "",
                  mix_gap(mix) > 0 ? phrase_cost(answer, mix->lower_bound) : "");
    if (mix->best_single_type < types->count)
        buffer_printf(out, "The best single type, %s, would cost %s.\n",
                      types->all[mix->best_single_type].name,
                      phrase_cost(answer, mix->best_single_cost.total));
    buffer_add(out, "\n");

    size_t unused = write_table(out, answer);
    if (unused > 0)
        buffer_printf(out, "%zu other type%s not used.\n", unused, unused == 1 ? " is" : "s are");
    buffer_add(out, "For the counts, add --format csv or json.\n");
    summary_write_ending(out, answer);
}

const struct reply_format mix_summary_format = {
    .name = SUMMARY_NAME,
    .operation = &mix_operation,
    .content_type = SUMMARY_CONTENT_TYPE,
    .write = write_reply,
};
