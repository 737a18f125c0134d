/* How many servers to run now, given the history. The result is an rs_recommendation. */
#include "api/operations/audit.h"
#include "api/operations/prepare.h"
#include "api/operations/risk_warnings.h"

static bool solve(struct answer *answer)
{
    const struct parameters *given = &answer->input->parameters;
    rs_recommendation *recommendation = answer->result;
    struct task *task = answer->task;

    if (!answer_prepare(answer))
        return false;
    if (answer->problem.steps == 0)
        return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD("load"),
                         "load is empty: give at least the present load");
    if (given->policy == RS_LAZY && parameters_has(given, max_unserved))
        return task_fail(task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD("max_unserved"),
                         "the lazy policy cannot aim at max_unserved: leave one out");

    rs_problem history = answer_problem_for_replay(answer);
    rs_query query = {
        .policy = (rs_policy)given->policy,
        .timing = answer->timing,
        .max_unserved = answer_max_unserved(answer),
        .current_servers =
            parameters_has(given, current_servers) ? (int32_t)given->current_servers : -1,
        .lag_steps = answer->input->lag_steps,
        .earlier_servers = {answer->input->earlier_servers_plus_1[0] - 1,
                            answer->input->earlier_servers_plus_1[1] - 1},
        .forecast = given->forecast.values,
        .forecast_steps = given->forecast.count,
        .steps_known_ahead =
            given->min_servers.values ? given->min_servers.count - history.steps : 0,
    };
    if (!rs_recommend(&answer->run, &history, &query, recommendation))
        return answer_solver_failed(answer);
    if (recommendation->reason == RS_OVERLOADED)
        task_warn(task, "overloaded", 1,
                  "the present load is more than max_servers can carry: raise max_servers");
    warn_if_rate_limited(answer, recommendation->is_below_need);
    if (query.max_unserved > 0)
        warn_if_unserved(answer, recommendation->unserved);
    warn_if_steps_are_long(answer);
    return true;
}

static bool audit(struct answer *answer)
{
    const rs_recommendation *result = answer->result;
    const struct input *input = answer->input;
    rs_problem history = answer->problem;
    bool has_previous = parameters_has(&input->parameters, current_servers) || history.steps > 1 ||
                        history.initial_servers > 0;
    rs_claim claim = {.promise = RS_FOLLOWS_NEED,
                      .first_step = history.steps - 1,
                      .servers = &result->servers,
                      .before = has_previous ? result->previous : RS_NO_COUNT};

    /* A pool's rise may also be held back by an earlier count, and then it need not be enough. */
    if (result->reason == RS_RISE_LIMITED &&
        (input->earlier_servers_plus_1[0] > 0 || input->earlier_servers_plus_1[1] > 0)) {
        history.min_servers = (rs_per_step){0};
        history.rules.spare_servers = 0;
        history.rules.scale_down_delay_steps = 0;
        claim.promise = RS_OBEYS_RULES;
    }
    return audit_claim(answer, "the recommendation", &history, &claim);
}

const struct operation recommend_operation = {
    .name = "recommend",
    .command = "recommend",
    .help = "how many servers to run now, given the history",
    .takes = {.groups = GROUP_TRACE | GROUP_FILE | GROUP_CLOCK | GROUP_FLEET | GROUP_HEADROOM |
                        GROUP_RULES | GROUP_COST | GROUP_POLICY | GROUP_RISK | GROUP_PRESENT,
              .required = PARAMETER_BIT(max_servers) | PARAMETER_BIT(power_up_cost)},
    .result_size = sizeof(rs_recommendation),
    .solve = solve,
    .audit = audit,
};
