/* A backtest for a person. It leads with today, and then with what could be saved at equal risk. */
#include "api/formats/advice.h"
#include "api/formats/optimum.h"
#include "api/formats/summary.h"
#include "api/operations/backtest.h"
#include "api/operations/commitment.h"
#include "base/units.h"

static bool has_own_hpa(const struct parameters *given)
{
    return parameters_has(given, hpa_utilization) || parameters_has(given, hpa_window_seconds) ||
           parameters_has(given, hpa_min_servers);
}

static const char *label_of(const struct answer *answer, rs_policy policy)
{
    static const char *const labels[RS_POLICY_COUNT] = {
        [RS_ADAPTIVE] = "adaptive",
        [RS_LAZY] = "lazy",
        [RS_HPA] = "a default HPA",
        [RS_STATIC] = "a fleet for the peak",
        [RS_OBSERVED] = "what you ran",
        [RS_HPA_TUNED] = "the best HPA",
        [RS_STATIC_TUNED] = "the best fixed fleet",
    };

    if (policy == RS_ADAPTIVE && replays_of(answer)->max_unserved == 0 &&
        !replays_of(answer)->with_frontiers)
        return "adaptive, no target";
    return policy == RS_HPA && has_own_hpa(&answer->input->parameters) ? "your HPA"
                                                                       : labels[policy];
}

static void write_headline(struct buffer *out, const struct answer *answer,
                           const rs_backtest *replays)
{
    rs_policy policy = (rs_policy)answer->input->parameters.policy;
    const rs_outcome *ours = &replays->outcomes[policy];

    if (replays->advice_count == 0 || policy == RS_LAZY)
        buffer_printf(out, "Run live, %s would have cost %s and dropped %s of the load.\n\n",
                      policy_names[policy], phrase_cost(answer, ours->cost.total),
                      phrase_percent(answer, ours->unserved.total));
    if (replays->advice_count > 0)
        advice_summarise(out, answer);
    if (commitment_is_asked(answer))
        buffer_printf(out, "Below, %s has %d reserved. Each row has its own number.\n\n",
                      policy_names[policy], ours->committed_servers);
}

static void write_next_steps(struct buffer *out, const struct answer *answer,
                             const rs_backtest *replays)
{
    buffer_add(out, "\n");
    if (replays->max_unserved > 0)
        buffer_add(out, "The best HPA and the best fixed fleet are tuned with hindsight, so they "
                        "are only yardsticks.\n");
    if (rs_today(replays) == RS_POLICY_COUNT)
        buffer_add(out, "To see what you would save at today's risk, add --hpa-utilization or "
                        "--observed-servers.\n");
    if (!parameters_has(&answer->input->parameters, load_type) && !replays->is_served)
        buffer_add(out,
                   "If the load is measured on the servers, as CPU is, add --load-type served.\n");
    if (replays->advice_count > 0 && replays->advice[RS_AS_ASKED].has_hpa &&
        !replays->advice[RS_AS_ASKED].leave_as_is)
        buffer_add(out, "For the retuned HPA as YAML, add --format hpa.\n");
}

static void write_row(struct buffer *out, const char *label, const struct answer *answer,
                      const rs_outcome *outcome)
{
    summary_write_cost(out, label, answer, &outcome->cost);
    buffer_printf(out, " %13s", phrase_percent(answer, outcome->unserved.total));
    if (answer->timing.step_seconds > 0)
        buffer_printf(
            out, " %21s",
            phrase_amount(answer, answer_per_month(answer, outcome->server_seconds / 3600)));
    buffer_add(out, "\n");
}

static void write_table(struct buffer *out, const struct answer *answer,
                        const struct backtest *backtest)
{
    static const rs_policy order[RS_POLICY_COUNT] = {
        RS_LAZY, RS_ADAPTIVE, RS_OBSERVED, RS_HPA, RS_HPA_TUNED, RS_STATIC_TUNED, RS_STATIC};
    rs_outcome limit = {
        .cost = backtest->optimum.result.cost,
        .server_seconds = backtest->optimum.server_seconds,
        .unserved = {.total = backtest->replays.outcomes[RS_STATIC].unserved.over_fleet}};

    summary_write_cost_heading(out, "policy", answer);
    buffer_printf(out, " %13s%s\n", "load dropped",
                  answer->timing.step_seconds > 0 ? "  server-hours a month" : "");
    for (const rs_policy *policy = order; policy < order + RS_POLICY_COUNT; policy++)
        if (backtest->replays.servers[*policy] &&
            (*policy != RS_LAZY || answer->input->parameters.policy == RS_LAZY))
            write_row(out, label_of(answer, *policy), answer, &backtest->replays.outcomes[*policy]);
    write_row(out,
              backtest->optimum.result.guarantee == 1 ? "hindsight limit" : "hindsight, approx",
              answer, &limit);
}

static void write_frontiers(struct buffer *out, const struct answer *answer,
                            const rs_backtest *replays)
{
    buffer_add(out, "\nCost against risk:\n");
    for (rs_policy policy = 0; policy < RS_POLICY_COUNT; policy++) {
        const rs_frontier *frontier = &replays->frontiers[policy];

        for (size_t i = 0; i < frontier->count; i++)
            buffer_printf(out, "  %-20s %13s dropped for %s\n",
                          i == 0 ? label_of(answer, policy) : "",
                          phrase_percent(answer, frontier->points[i].unserved.total),
                          phrase_cost(answer, frontier->points[i].cost.total));
    }
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    const struct backtest *backtest = answer->result;

    write_headline(out, answer, &backtest->replays);
    write_table(out, answer, backtest);
    write_next_steps(out, answer, &backtest->replays);
    if (backtest->replays.with_frontiers)
        write_frontiers(out, answer, &backtest->replays);
    rules_summarise_cost(out, answer, &backtest->optimum);
    summary_write_ending(out, answer);
}

const struct reply_format backtest_summary_format = {
    .name = SUMMARY_NAME,
    .operation = &backtest_operation,
    .content_type = SUMMARY_CONTENT_TYPE,
    .write = write_reply,
};
