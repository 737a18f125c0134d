/* How many servers to run now, given the history. The result is an rs_recommendation. */
#include "api/operations/assumptions.h"
#include "api/operations/audit.h"
#include "api/operations/live_events.h"
#include "api/operations/prepare.h"
#include "api/operations/risk_warnings.h"

/* With load_per_server alone, the observed servers only give the load. */
static int32_t present_count(const struct answer *answer)
{
    const struct parameters *given = &answer->input->parameters;
    const struct number_list *observed = &given->observed_servers;

    if (parameters_has(given, current_servers))
        return (int32_t)given->current_servers;
    if (!parameters_has(given, observed_servers) ||
        (given->load_per_server && given->load_type != LOAD_SERVED))
        return RS_NO_COUNT;
    return (int32_t)(observed->values ? observed->values[observed->count - 1] : observed->value);
}

static bool read_history(const struct answer *answer, rs_history *history)
{
    const struct parameters *given = &answer->input->parameters;

    history->ready_servers = answer->input->ready_servers;
    history->lag_steps = answer->input->ready_lag_steps;
    if (given->load_type == LOAD_SERVED && !parameters_has(given, observed_servers) &&
        !history->ready_servers)
        return task_fail(answer->task, FAULT_MISSING_PARAMETER, IN_FIELD("observed_servers"),
                         "served load cannot show more than the servers carry, so it needs their "
                         "count: set observed_servers, with one for each step");
    return answer_per_step(answer, "observed_servers", given->observed_servers, &history->servers);
}

static bool solve(struct answer *answer)
{
    const struct parameters *given = &answer->input->parameters;
    rs_recommendation *recommendation = answer->result;
    struct task *task = answer->task;
    struct live_events live;

    if (!answer_prepare(answer) || !live_events_lay_out(answer, &live))
        return false;
    if (answer->problem.steps == 0)
        return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD("load"),
                         "load is empty: give at least the present load");
    if (given->policy == RS_LAZY && parameters_has(given, max_unserved))
        return task_fail(task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD("max_unserved"),
                         "the lazy policy cannot aim at max_unserved: leave one out");

    rs_problem history = answer_problem_for_replay(answer);
    rs_history counts;

    if (!read_history(answer, &counts))
        return false;

    rs_query query = {
        .checkpoint = answer->input->checkpoint,
        .open_steps = answer->input->open_steps,
        .served = given->load_type == LOAD_SERVED ? &counts : NULL,
        .policy = (rs_policy)given->policy,
        .timing = answer->timing,
        .max_unserved = answer_max_unserved(answer),
        .current_servers = present_count(answer),
        .lag_steps = answer->input->lag_steps,
        .earlier_servers = {answer->input->earlier_servers_plus_1[0] - 1,
                            answer->input->earlier_servers_plus_1[1] - 1},
        .forecast = given->forecast.values,
        .forecast_steps = given->forecast.count,
        .events = live.events,
        .steps_known_ahead = live.steps_known_ahead,
    };
    if (!rs_recommend(&answer->run, &history, &query, recommendation))
        return answer_solver_failed(answer);
    if (recommendation->reason == RS_OVERLOADED)
        task_warn(
            task, "overloaded", 1,
            events_during(answer->events, answer_period_of(answer, history.steps - 1)).max_servers <
                    recommendation->needed
                ? "the present load is more than an event's max_servers can carry"
                : "the present load is more than max_servers can carry: raise max_servers");
    warn_if_rate_limited(answer, recommendation->is_below_need);
    if (query.max_unserved > 0)
        warn_if_unserved(answer, recommendation->unserved);
    warn_if_capacity_overstated(answer, recommendation->ceiling);
    warn_if_steps_are_long(answer);
    warn_of_assumptions(answer, false);
    return true;
}

static bool audit(struct answer *answer)
{
    const rs_recommendation *result = answer->result;
    const struct input *input = answer->input;
    rs_problem history = answer->problem;
    bool has_previous =
        present_count(answer) != RS_NO_COUNT || history.steps > 1 || history.initial_servers > 0;
    rs_claim claim = {.promise = RS_FOLLOWS_NEED,
                      .first_step = history.steps - 1,
                      .servers = &result->servers,
                      .before = has_previous ? result->previous : RS_NO_COUNT};

    /* A pool's rise may also be held back by an earlier count, and then it need not be enough. */
    if (result->reason == RS_RISE_LIMITED &&
        (input->earlier_servers_plus_1[0] > 0 || input->earlier_servers_plus_1[1] > 0)) {
        history.min_servers = (rs_per_step){0};
        history.rules = rs_rules_without_reserve(history.rules);
        claim.promise = RS_OBEYS_RULES;
    }
    return audit_claim(answer, "the recommendation", &history, &claim);
}

const struct operation recommend_operation = {
    .name = "recommend",
    .takes = {.groups = GROUP_TRACE | GROUP_FILE | GROUP_CLOCK | GROUP_FLEET | GROUP_HEADROOM |
                        GROUP_RULES | GROUP_COST | GROUP_POLICY | GROUP_RISK | GROUP_MEASUREMENT |
                        GROUP_PRESENT | GROUP_EVENTS | GROUP_FORMAT,
              .required = PARAMETER_BIT(max_servers) | PARAMETER_BIT(power_up_cost)},
    .bytes_a_step = 4,
    .result_size = sizeof(rs_recommendation),
    .solve = solve,
    .audit = audit,
};
