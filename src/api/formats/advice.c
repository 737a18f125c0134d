#include "api/formats/advice.h"

#include "api/formats/json.h"
#include "api/formats/kubernetes.h"
#include "api/operations/phrases.h"

#define UNNAMED "my-deployment"

static const rs_outcome *today_of(const struct answer *answer)
{
    rs_policy today = rs_today(replays_of(answer));

    return today == RS_POLICY_COUNT ? NULL : &replays_of(answer)->outcomes[today];
}

static double saving_of(const struct answer *answer, const rs_outcome *outcome)
{
    const rs_outcome *today = today_of(answer);

    return today ? reply_saving(&outcome->cost, &today->cost) : NAN;
}

void advice_write_yaml(struct buffer *out, const struct answer *answer, const rs_advice *advice)
{
    const char *name = answer->input->parameters.name;

    if (!name || !kubernetes_accepts_name(name, KUBERNETES_LONGEST_NAME)) {
        name = UNNAMED;
        buffer_add(out, "# Put your Deployment's name in place of " UNNAMED ".\n");
    }
    buffer_printf(out,
                  "# This assumes that a pod is fully busy when it uses all of its CPU request.\n"
                  "apiVersion: autoscaling/v2\n"
                  "kind: HorizontalPodAutoscaler\n"
                  "metadata:\n"
                  "  name: \"%s\"\n"
                  "spec:\n"
                  "  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: \"%s\"}\n",
                  name, name);
    kubernetes_write_hpa_spec(out, advice->hpa.hpa, &advice->limits);
}

static const char *describe_figures(const struct answer *answer, const rs_outcome *outcome)
{
    struct arena *arena = &answer->task->arena;
    double saving = saving_of(answer, outcome);
    const char *change = isnan(saving)
                             ? ""
                             : arena_printf(arena, " (%s %s)", phrase_percent(answer, fabs(saving)),
                                            saving < 0 ? "more" : "less");

    return arena_printf(arena, "costs %s%s and drops %s", phrase_cost(answer, outcome->cost.total),
                        change, phrase_percent(answer, outcome->unserved.total));
}

/* One sentence that says what to do. */
static const char *instruct(const struct answer *answer, const rs_advice *advice)
{
    rs_hpa_settings settings = advice->hpa.hpa;

    if (advice->leave_as_is)
        return "Leave your autoscaler as it is: no safe HPA settings would save enough to matter.";
    return arena_printf(
        &answer->task->arena,
        "Set averageUtilization %.0f, minReplicas %d and a scale-down window of %.0f s.",
        100 * settings.utilization, settings.min_servers, settings.window_seconds);
}

static void write_limit(struct buffer *out, const char *name, int32_t limit)
{
    if (limit < RS_MAX_SERVERS)
        json_write_number(out, name, limit);
}

void hpa_write_settings(struct buffer *out, rs_hpa_settings settings, const rs_hpa_limits *limits)
{
    json_write_number(out, "hpa_utilization", settings.utilization);
    json_write_number(out, "hpa_window_seconds", settings.window_seconds);
    json_write_number(out, "hpa_min_servers", settings.min_servers);
    write_limit(out, "max_servers", limits->range.most);
    write_limit(out, "max_scale_up", limits->max_scale_up);
    write_limit(out, "max_scale_down", limits->max_scale_down);
}

static void open_figures(struct buffer *out, const char *name, const struct answer *answer,
                         const rs_outcome *outcome)
{
    reply_open_cost(out, name, answer, &outcome->cost);
    reply_write_server_hours(out, answer, outcome->server_seconds);
    json_write_number(out, "unserved_load", outcome->unserved.total);
}

static void write_check(struct buffer *out, const struct answer *answer, const rs_advice *advice)
{
    if (advice->checked_steps == 0) {
        json_write_number(out, "check", NAN);
        return;
    }
    json_write_open(out, "check", '{');
    json_write_number(out, "steps", (double)advice->checked_steps);
    json_write_number(out, "unserved_load", advice->check.unserved.total);
    reply_write_per_month(out, "cost_per_month", answer,
                          advice->check.cost.total * (double)answer->problem.steps /
                              (double)advice->checked_steps);
    json_write_close(out, '}');
}

static void write_hpa(struct buffer *out, const struct answer *answer, const rs_advice *advice)
{
    struct buffer yaml = {.arena = out->arena};

    open_figures(out, "hpa", answer, &advice->hpa);
    json_write_number(out, "saving", saving_of(answer, &advice->hpa));
    json_write_bool(out, "leave_as_is", advice->leave_as_is);
    json_write_string(out, "reason", instruct(answer, advice));
    json_write_open(out, "settings", '{');
    hpa_write_settings(out, advice->hpa.hpa, &advice->limits);
    json_write_close(out, '}');
    write_check(out, answer, advice);
    advice_write_yaml(&yaml, answer, advice);
    json_write_string(out, "yaml", buffer_text(&yaml));
    json_write_close(out, '}');
}

static void open_advice(struct buffer *out, const char *name, const struct answer *answer,
                        const rs_advice *advice)
{
    json_write_open(out, name, '{');
    json_write_number(out, "max_unserved", advice->max_unserved);
    if (advice->has_hpa)
        write_hpa(out, answer, advice);
    open_figures(out, "adaptive", answer, &advice->adaptive);
    json_write_number(out, "saving", saving_of(answer, &advice->adaptive));
    json_write_number(out, "max_unserved", advice->adaptive_aim);
    json_write_close(out, '}');
}

void advice_write_json(struct buffer *out, const struct answer *answer)
{
    const rs_backtest *replays = replays_of(answer);

    open_advice(out, "advice", answer, &replays->advice[RS_AS_ASKED]);
    if (today_of(answer))
        json_write_string(out, "today", policy_names[rs_today(replays)]);
    if (replays->advice_count > RS_AT_EQUAL_RISK) {
        open_advice(out, "equal_risk", answer, &replays->advice[RS_AT_EQUAL_RISK]);
        json_write_close(out, '}');
    }
    json_write_close(out, '}');
}

static void summarise(struct buffer *out, const struct answer *answer, const rs_advice *advice)
{
    if (advice->has_hpa && !advice->leave_as_is)
        buffer_printf(out, "  A retuned HPA %s.\n  ", describe_figures(answer, &advice->hpa));
    if (advice->has_hpa)
        buffer_printf(out, "  %s\n", instruct(answer, advice));
    if (advice->has_hpa && !advice->leave_as_is && advice->checked_steps > 0)
        buffer_printf(
            out,
            "    On the last third of the trace, unseen, settings chosen this way dropped %s.\n",
            phrase_percent(answer, advice->check.unserved.total));

    rs_policy policy = (rs_policy)answer->input->parameters.policy;
    const rs_outcome *live =
        policy == RS_LAZY ? &replays_of(answer)->outcomes[RS_LAZY] : &advice->adaptive;

    buffer_printf(out, "  The live policy, %s, %s%s.\n\n", policy_names[policy],
                  describe_figures(answer, live),
                  live->unserved.total > advice->max_unserved ? ", which is too much" : "");
}

void advice_summarise(struct buffer *out, const struct answer *answer)
{
    const rs_backtest *replays = replays_of(answer);
    const rs_advice *asked = &replays->advice[RS_AS_ASKED],
                    *first = &replays->advice[replays->advice_count - 1];
    const rs_outcome *today = today_of(answer);

    if (today)
        buffer_printf(out, "Today, %s costs %s and drops %s of the load.\n\n",
                      rs_today(replays) == RS_HPA ? "your HPA" : "your fleet",
                      phrase_cost(answer, today->cost.total),
                      phrase_percent(answer, today->unserved.total));
    buffer_printf(out, "%s, dropping at most %s:\n",
                  first->max_unserved == replays->max_unserved ? "As you asked" : "At equal risk",
                  phrase_percent(answer, first->max_unserved));
    summarise(out, answer, first);
    if (first != asked) {
        buffer_printf(out, "With more risk than today, dropping at most %s as you asked:\n",
                      phrase_percent(answer, asked->max_unserved));
        summarise(out, answer, asked);
    }
}
