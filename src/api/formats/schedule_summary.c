/* A schedule for a person at a terminal. */
#include "api/formats/json.h"
#include "api/formats/optimum.h"
#include "api/formats/summary.h"
#include "api/operations/commitment.h"
#include "api/operations/schedule.h"

static void summarise_baseline(struct buffer *out, const char *name, const struct answer *answer,
                               const rs_cost *baseline)
{
    double share = reply_saving(&schedule_of(answer)->result.cost, baseline);

    summary_write_cost(out, name, answer, baseline);
    if (!isnan(share))
        buffer_printf(out, " %15.1f%%", 100 * share);
    buffer_add(out, "\n");
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    const struct optimum *schedule = schedule_of(answer);
    const rs_result *result = &schedule->result;
    int32_t fewest = 0, most = 0;

    if (answer->problem.steps > 0)
        answer->run.kernels->min_max(schedule->servers, answer->problem.steps, &fewest, &most);
    commitment_summarise(out, answer, schedule);
    buffer_printf(out, "%s schedule costs %s, and runs from %d to %d servers.\n",
                  result->guarantee == 1 ? "The best" : "An approximate",
                  phrase_cost(answer, result->cost.total), fewest, most);
    rules_summarise_cost(out, answer, schedule);
    buffer_add(out, "\n");
    summary_write_cost_heading(out, "schedule", answer);
    buffer_printf(out, " %16s\n", "this one saves");
    summary_write_cost(out, "this one", answer, &result->cost);
    buffer_add(out, "\n");
    summarise_baseline(out, "a fleet for the peak", answer, &result->static_baseline);
    summarise_baseline(out, "following the load", answer, &result->follow_load_baseline);
    if (commitment_is_asked(answer))
        summarise_baseline(out, "nothing reserved", answer, &schedule->uncommitted);
    buffer_add(out, "\n");
    buffer_add(out, "It knows the future, so it is the limit of what autoscaling could save.\n"
                    "For the counts, add --format csv, changes or json.\n");
    summary_write_ending(out, answer);
}

const struct reply_format schedule_summary_format = {
    .name = SUMMARY_NAME,
    .operation = &schedule_operation,
    .content_type = SUMMARY_CONTENT_TYPE,
    .write = write_reply,
};
