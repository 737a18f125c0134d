/* What each autoscaling policy would have cost on a trace, beside the optimum. */
#include "api/operations/backtest.h"

#include "api/operations/assumptions.h"
#include "api/operations/audit.h"
#include "api/operations/commitment.h"
#include "api/operations/live_events.h"
#include "api/operations/phrases.h"
#include "api/operations/prepare.h"
#include "api/operations/risk_warnings.h"

/* Any of these says what risk to advise for. */
#define ADVICE_PARAMETERS \
    (PARAMETER_BIT(max_unserved) | PARAMETER_BIT(hpa_utilization) | PARAMETER_BIT(observed_servers))

const char *const policy_names[RS_POLICY_COUNT] = {
    [RS_ADAPTIVE] = "adaptive",
    [RS_LAZY] = "lazy",
    [RS_HPA] = "hpa",
    [RS_STATIC] = "static",
    [RS_OBSERVED] = "observed",
    [RS_HPA_TUNED] = "hpa_tuned",
    [RS_STATIC_TUNED] = "static_tuned",
};

static bool is_wanted(const struct parameters *given, rs_policy policy)
{
    if (policy == RS_OBSERVED)
        return parameters_has(given, observed_servers);
    return policy < RS_HPA_TUNED || parameters_has(given, max_unserved);
}

static bool set_up_replays(const struct answer *answer, rs_backtest *replays)
{
    const struct parameters *given = &answer->input->parameters;

    *replays = (rs_backtest){
        .timing = answer->timing,
        .is_served = given->load_type == LOAD_SERVED,
        .max_unserved = answer_max_unserved(answer),
        .hpa = {.utilization = parameters_has(given, hpa_utilization) ? given->hpa_utilization
                                                                      : given->max_utilization,
                .window_seconds = given->hpa_window_seconds,
                .min_servers = (int32_t)given->hpa_min_servers},
        .with_frontiers = given->frontier,
        .wants_advice = answer->problem.steps > 0 && (given->given & ADVICE_PARAMETERS),
        .knows_hpa = parameters_has(given, hpa_utilization),
        .highest_utilization = parameters_has(given, max_utilization) ? given->max_utilization : 0,
    };
    for (rs_policy policy = 0; policy < RS_POLICY_COUNT; policy++) {
        if (is_wanted(given, policy))
            replays->servers[policy] = answer_allocate_counts(answer);
        if (is_wanted(given, policy) && given->include_unserved)
            replays->unserved_load[policy] =
                arena_alloc(&answer->task->arena, answer->problem.steps, sizeof(double));
    }
    return task_ok(answer->task) &&
           answer_per_step(answer, "observed_servers", given->observed_servers,
                           &replays->observed_servers);
}

static bool add_events(struct answer *answer, rs_backtest *replays)
{
    struct live_events live;

    if (!live_events_lay_out(answer, &live))
        return false;
    replays->events = live.events;
    replays->steps_known_ahead = live.steps_known_ahead;
    if (replays->wants_advice && events_dated(answer->events).count > 0)
        replays->usual_load = live_events_usual_load(answer);
    return task_ok(answer->task);
}

static void warn_if_cheaper(const struct answer *answer, rs_policy rival)
{
    const struct backtest *backtest = answer->result;
    const rs_outcome *ours = &backtest->replays.outcomes[RS_ADAPTIVE];
    const rs_outcome *theirs = &backtest->replays.outcomes[rival];

    if (!backtest->replays.servers[rival] ||
        theirs->unserved.total > backtest->replays.max_unserved ||
        theirs->cost.total >= ours->cost.total - 1e-9 * fabs(ours->cost.total))
        return;

    const char *detail = arena_printf(
        &answer->task->arena,
        "%s, tuned with hindsight, meets max_unserved for less than adaptive does: %s with %s "
        "unserved, against %s with %s",
        rival == RS_HPA_TUNED ? "an HPA" : "a fixed fleet", phrase_cost(answer, theirs->cost.total),
        phrase_percent(answer, theirs->unserved.total), phrase_cost(answer, ours->cost.total),
        phrase_percent(answer, ours->unserved.total));
    if (rival == RS_HPA_TUNED)
        task_warn(answer->task, "hpa_cheaper", 1, detail);
    else
        task_warn(answer->task, "static_cheaper", 1, detail);
}

static void warn_about_rivals(const struct answer *answer, const rs_backtest *replays)
{
    struct task *task = answer->task;
    const char *rule = replays->hpa_limits.ignored_rule;
    bool lacks_hpa = !replays->servers[RS_HPA_TUNED],
         lacks_fixed = !replays->servers[RS_STATIC_TUNED];

    warn_if_hpa_ignores_rule(answer, rule);
    if (!rule)
        warn_if_cheaper(answer, RS_HPA_TUNED);
    warn_if_cheaper(answer, RS_STATIC_TUNED);
    if (replays->max_unserved > 0 && (lacks_hpa || lacks_fixed))
        task_warn(
            task, "rival_left_out", (size_t)lacks_hpa + lacks_fixed,
            arena_printf(&task->arena,
                         "%s can keep to your bounds and rules in every step, so none was tuned",
                         lacks_hpa ? (lacks_fixed ? "no HPA and no fixed fleet" : "no HPA")
                                   : "no fixed fleet"));
}

static bool solve(struct answer *answer)
{
    struct backtest *backtest = answer->result;
    struct task *task = answer->task;

    if (!answer_prepare(answer) || !set_up_replays(answer, &backtest->replays) ||
        !add_events(answer, &backtest->replays) || !optimum_find(answer, &backtest->optimum))
        return false;

    rs_problem problem = answer_problem_for_replay(answer);
    backtest->terms = commitment_terms(answer);
    backtest->replays.commitment = commitment_is_asked(answer) ? &backtest->terms : NULL;
    if (!rs_backtest_run(&answer->run, &problem, &backtest->replays))
        return answer_solver_failed(answer);
    warn_if_unserved(answer, backtest->replays.outcomes[RS_ADAPTIVE].unserved);
    warn_if_rate_limited(answer, backtest->replays.outcomes[RS_ADAPTIVE].limited_steps);
    warn_about_rivals(answer, &backtest->replays);
    warn_if_history_saturated(answer, backtest->replays.history);
    if (backtest->replays.advice_count > 0)
        warn_if_advice_misses(answer, backtest->replays.advice);
    warn_if_steps_are_long(answer);
    if (answer->timing.step_seconds == 0)
        task_warn(task, "step_assumed", 1,
                  arena_printf(&task->arena,
                               "the HPA took each step to be %d s, and adaptive learnt no daily "
                               "shape: set step_seconds",
                               RS_ASSUMED_STEP_SECONDS));
    warn_of_assumptions(answer, backtest->replays.wants_advice);
    return true;
}

static bool audit_policy(struct answer *answer, rs_policy policy)
{
    const rs_backtest *replays = replays_of(answer);
    const rs_outcome *outcome = &replays->outcomes[policy];
    rs_problem problem = answer_problem_for_replay(answer);
    rs_claim claim = {.promise = policy <= RS_LAZY ? RS_FOLLOWS_NEED : RS_OBEYS_RULES,
                      .servers = replays->servers[policy],
                      .before = rs_count_before_start(&problem),
                      .cost = &outcome->cost,
                      .boots = answer->timing.boot_seconds > 0};

    /* An HPA changes its count within steps, so the steps' highest counts do not give its cost. */
    if (rs_is_hpa(policy)) {
        problem = rs_problem_without_events(problem, replays->events);
        claim.promise = RS_ONLY_BOUNDED;
        claim.cost = NULL;
    }
    /* A policy keeps its spare servers over the load that it saw, and that may have been less. */
    if (replays->is_served && policy <= RS_LAZY) {
        problem.rules = rs_rules_without_reserve(problem.rules);
        claim.promise = RS_OBEYS_RULES;
    }
    if (policy == RS_OBSERVED)
        claim.promise = RS_NO_PROMISE;
    commitment_add_to_claim(answer, outcome->committed_servers, &claim);
    return audit_claim(answer, policy_names[policy], &problem, &claim);
}

static bool is_within_bounds(const rs_problem *problem, const rs_advice *advice)
{
    int32_t fewest = advice->hpa.hpa.min_servers, most = advice->limits.range.most;

    for (size_t step = 0; advice->has_hpa && step < problem->steps; step++)
        if (fewest < rs_value_at(problem->min_servers, step) || fewest > most ||
            most > rs_value_at(problem->max_servers, step))
            return false;
    return true;
}

static bool audit(struct answer *answer)
{
    const struct backtest *backtest = answer->result;
    rs_problem for_hpas = rs_problem_without_events(answer->problem, backtest->replays.events);

    for (rs_policy policy = 0; policy < RS_POLICY_COUNT; policy++)
        if (backtest->replays.servers[policy] && !audit_policy(answer, policy))
            return false;
    for (size_t i = 0; i < backtest->replays.advice_count; i++)
        if (!is_within_bounds(&for_hpas, &backtest->replays.advice[i]))
            return audit_refuse(answer, "the advice", "is outside min_servers or max_servers",
                                RS_NO_STEP);
    return optimum_audit(answer, &backtest->optimum);
}

const struct operation backtest_operation = {
    .name = "backtest",
    .takes = {.groups = GROUP_TRACE | GROUP_FILE | GROUP_CLOCK | GROUP_FLEET | GROUP_HEADROOM |
                        GROUP_RULES | GROUP_COST | GROUP_POLICY | GROUP_RISK | GROUP_COMPARISON |
                        GROUP_MEASUREMENT | GROUP_TARGET | GROUP_FORMAT | GROUP_ECHO |
                        GROUP_COMMITMENT | GROUP_HPA | GROUP_EVENTS,
              .required = PARAMETER_BIT(power_up_cost)},
    .bytes_a_step = 24,
    .result_size = sizeof(struct backtest),
    .solve = solve,
    .audit = audit,
};
