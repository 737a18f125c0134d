/* Answers for people: a recommendation's reason, and the summaries that a terminal gets. */
#include "api/answer.h"

const char *answer_reason(const struct answer *answer)
{
    static const char *const because[] = {
        [RS_MEETS_NEED] = "",
        [RS_MEETS_MINIMUM] = ", but min_servers is higher",
        [RS_OVERLOADED] = ", which is more than max_servers allows",
        [RS_ASKS_AHEAD] = ", and more is expected by the time that new servers have booted",
        [RS_SPREADS_LOAD] = ", but running more costs less",
        [RS_HOLDS_SPARE] = ", and keeping the rest should cost less than starting them again",
        [RS_HOLDS_FOR_FORECAST] = ", and the forecast needs the rest again soon",
        [RS_FALLS_BACK] = ", and the count is kept near lazy's until adaptive has a better record",
    };
    const rs_advice *advice = &answer->advice;
    const char *verb = advice->servers > advice->previous ? "Scale up to" : "Scale down to";

    return arena_printf(&answer->task->arena, "%s %d server%s: the present load needs %s%d%s.",
                        advice->servers == advice->previous ? "Keep" : verb, advice->servers,
                        plural((size_t)advice->servers), advice->needed == INT32_MAX ? "over " : "",
                        advice->needed, because[advice->motive]);
}

static void write_extent(struct buffer *out, const char *title, const struct trace *trace)
{
    char start[TIMESTAMP_SIZE];

    buffer_printf(out, "%s for %zu step%s", title, trace->steps, plural(trace->steps));
    if (trace->step_seconds > 0)
        buffer_printf(out, " of %.15g s", trace->step_seconds);
    if (trace->dated) {
        timestamp_write(start, trace->start);
        buffer_printf(out, " from %s", start);
    }
    buffer_add(out, "\n\n");
}

static void write_costed(struct buffer *out, const char *name, const rs_cost *cost)
{
    buffer_printf(out, fabs(cost->total) < 100 ? "  %-16s %14.4f %10lld" : "  %-16s %14.2f %10lld",
                  name, cost->total, (long long)cost->power_ups);
}

static void write_warning_lines(struct buffer *out, const struct task *task)
{
    for (size_t i = 0; i < task->warning_count; i++)
        buffer_printf(out, "%swarning: %s\n", i == 0 ? "\n" : "", task->warnings[i].detail);
}

static void write_baseline(struct buffer *out, const char *name, const struct answer *answer,
                           const rs_cost *baseline)
{
    double saving = answer_saving(answer, baseline);

    write_costed(out, name, baseline);
    if (!isnan(saving))
        buffer_printf(out, " %7.1f%%", 100 * saving);
    buffer_add(out, "\n");
}

void write_schedule_summary(struct buffer *out, const struct answer *answer)
{
    const rs_result *result = &answer->result;
    int32_t fewest = answer->problem.steps > 0 ? answer->servers[0] : 0, most = fewest;

    for (size_t step = 0; step < answer->problem.steps; step++) {
        fewest = answer->servers[step] < fewest ? answer->servers[step] : fewest;
        most = answer->servers[step] > most ? answer->servers[step] : most;
    }
    write_extent(out, result->guarantee == 1 ? "The optimal schedule" : "An approximate schedule",
                 &answer->input->trace);
    buffer_printf(out, "  %-16s %14s %10s %8s\n", "", "cost", "power-ups", "saving");
    write_costed(out, "this schedule", &result->cost);
    buffer_add(out, "\n");
    write_baseline(out, "static fleet", answer, &result->static_baseline);
    write_baseline(out, "following load", answer, &result->follow_load_baseline);
    buffer_printf(out,
                  "\nIt runs from %d to %d servers. For the counts, add --format csv, changes or "
                  "json.\n",
                  fewest, most);
    write_warning_lines(out, answer->task);
}

void write_recommendation_summary(struct buffer *out, const struct answer *answer)
{
    buffer_printf(out, "%s\n", answer_reason(answer));
    write_warning_lines(out, answer->task);
}

void write_backtest_summary(struct buffer *out, const struct answer *answer)
{
    write_extent(out, "Backtest", &answer->input->trace);
    buffer_printf(out, "  %-16s %14s %10s %8s %10s\n", "", "cost", "power-ups", "ratio",
                  "unserved");
    write_costed(out, answer->result.guarantee == 1 ? "optimum" : "approx", &answer->result.cost);
    buffer_add(out, "\n");
    for (size_t policy = 0; policy < RS_POLICY_COUNT; policy++) {
        const rs_outcome *outcome = &answer->outcomes[policy];
        double ratio = answer_ratio(answer, &outcome->cost);

        write_costed(out, policy_names[policy], &outcome->cost);
        buffer_printf(out, " %8s %9.3f%%\n",
                      isnan(ratio) ? "-" : arena_printf(&answer->task->arena, "%.3f", ratio),
                      100 * outcome->unserved_share);
    }
    write_warning_lines(out, answer->task);
}
