/* A mix for a person at a terminal. */
#include "api/formats/summary.h"
#include "api/operations/mix.h"

static void write_reply(struct buffer *out, const struct answer *answer)
{
    const struct server_types *types = &mix_of(answer)->types;
    const struct mix *mix = &mix_of(answer)->mix;

    summary_write_title(out, "A mix", &answer->input->trace);
    summary_write_cost_heading(out, answer);
    buffer_printf(out, " %14s\n", "servers");
    for (size_t type = 0; type < types->count; type++) {
        int32_t fewest, most;

        answer->run.kernels->min_max(mix_servers(answer, type), answer->problem.steps, &fewest,
                                     &most);
        summary_write_cost(out, types->all[type].name, answer, &mix->type_costs[type]);
        buffer_printf(out, " %14s\n", arena_printf(out->arena, "%d to %d", fewest, most));
    }
    summary_write_cost(out, "in all", answer, &mix->cost);
    if (mix_gap(mix) > 0)
        buffer_printf(out, "\n\nNo mix can cost less than %s.\n",
                      phrase_cost(answer, mix->lower_bound));
    else
        buffer_add(out, "\n\nNo mix can cost less.\n");
    if (mix->best_single_type < types->count)
        buffer_printf(out, "The best single type, %s, would cost %s.\n",
                      types->all[mix->best_single_type].name,
                      phrase_cost(answer, mix->best_single_cost.total));
    buffer_add(out, "For the counts, add --format csv or json.\n");
    summary_write_warnings(out, answer->task);
}

const struct reply_format mix_summary_format = {
    .operation = &mix_operation,
    .content_type = SUMMARY_CONTENT_TYPE,
    .write = write_reply,
};
