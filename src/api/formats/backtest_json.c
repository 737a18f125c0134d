/* A backtest as JSON. */
#include "api/formats/advice.h"
#include "api/formats/json.h"
#include "api/formats/optimum.h"
#include "api/operations/backtest.h"
#include "api/operations/commitment.h"

/* A policy's cost over the optimum's, or NaN if that has no meaning. */
static double ratio(const struct backtest *backtest, const rs_cost *cost)
{
    double optimum = backtest->optimum.result.cost.total;

    if (cost->total == optimum)
        return 1;
    return optimum > 0 ? cost->total / optimum : NAN;
}

/* Today's HPA follows max_servers step by step, so that is none of its settings. */
static void write_settings(struct buffer *out, const struct answer *answer, rs_policy policy,
                           const rs_outcome *outcome)
{
    rs_hpa_limits limits = replays_of(answer)->hpa_limits;

    if (policy != RS_HPA && policy != RS_HPA_TUNED && policy != RS_STATIC_TUNED)
        return;
    if (policy == RS_HPA)
        limits.range.most = RS_MAX_SERVERS;
    json_write_open(out, "settings", '{');
    if (policy == RS_STATIC_TUNED)
        json_write_number(out, "servers", outcome->fixed_servers);
    else
        hpa_write_settings(out, outcome->hpa, &limits);
    json_write_close(out, '}');
}

static void open_outcome(struct buffer *out, const char *name, const struct answer *answer,
                         rs_policy policy, const rs_outcome *outcome)
{
    reply_open_cost(out, name, answer, &outcome->cost);
    reply_write_server_hours(out, answer, outcome->server_seconds);
    json_write_number(out, "ratio", ratio(answer->result, &outcome->cost));
    json_write_number(out, "unserved_load", outcome->unserved.total);
    if (commitment_is_asked(answer))
        json_write_number(out, "committed_servers", outcome->committed_servers);
    write_settings(out, answer, policy, outcome);
}

static void write_frontiers(struct buffer *out, const struct answer *answer,
                            const rs_frontier *frontiers)
{
    json_write_open(out, "frontier", '{');
    for (rs_policy policy = 0; policy < RS_POLICY_COUNT; policy++) {
        if (frontiers[policy].count == 0)
            continue;
        json_write_open(out, policy_names[policy], '[');
        for (size_t i = 0; i < frontiers[policy].count; i++) {
            open_outcome(out, NULL, answer, policy, &frontiers[policy].points[i]);
            json_write_close(out, '}');
        }
        json_write_close(out, ']');
    }
    json_write_close(out, '}');
}

static void write_members(struct buffer *out, const struct answer *answer)
{
    const struct backtest *backtest = answer->result;
    const rs_backtest *replays = &backtest->replays;

    reply_write_method_and_trace(out, answer, &backtest->optimum.result);
    reply_open_cost(out, "optimal", answer, &backtest->optimum.result.cost);
    reply_write_server_hours(out, answer, backtest->optimum.server_seconds);
    json_write_close(out, '}');
    commitment_write(out, answer, &backtest->optimum);
    rules_write_cost(out, answer, &backtest->optimum);
    if (replays->advice_count > 0)
        advice_write_json(out, answer);
    json_write_open(out, "policies", '{');
    for (rs_policy policy = 0; policy < RS_POLICY_COUNT; policy++) {
        if (!replays->servers[policy])
            continue;
        open_outcome(out, policy_names[policy], answer, policy, &replays->outcomes[policy]);
        json_write_counts(out, "servers", replays->servers[policy], answer->problem.steps);
        if (replays->unserved_load[policy])
            json_write_numbers(out, "unserved", replays->unserved_load[policy],
                               answer->problem.steps);
        json_write_close(out, '}');
    }
    json_write_close(out, '}');
    if (replays->with_frontiers)
        write_frontiers(out, answer, replays->frontiers);
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    reply_write_json(out, answer, write_members);
}

const struct reply_format backtest_json_format = {
    .name = "json",
    .operation = &backtest_operation,
    .content_type = "application/json",
    .write = write_reply,
};
