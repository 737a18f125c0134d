#include "api/operations/prepare.h"

#include "api/operations/commitment.h"
#include "api/operations/event_conflicts.h"
#include "api/operations/rules.h"
#include "api/request/event_list.h"

static bool check_needs_no_cap(struct task *task, const struct parameters *given,
                               const rs_problem *problem)
{
    if (given->algorithm == RS_APPROX)
        return answer_refuse_without_cap(task, "approx counts up to it");
    for (size_t step = 0; step < (problem->price.values ? problem->steps : 1); step++)
        if (rs_value_at(problem->price, step) < 0)
            return answer_refuse_without_cap(task,
                                             "a negative price pays for every server that runs");
    return true;
}

/* For a recommendation, min_servers may go on past the present. */
static bool take_min_servers(struct answer *answer)
{
    struct number_list list = answer->input->parameters.min_servers;

    if (answer->operation->takes.groups & GROUP_PRESENT && list.values &&
        list.count > answer->problem.steps)
        list.count = answer->problem.steps;
    return answer_per_step(answer, "min_servers", list, &answer->problem.min_servers);
}

static bool build_problem(struct answer *answer)
{
    const struct input *input = answer->input;
    const struct parameters *given = &input->parameters;
    rs_problem *problem = &answer->problem;
    struct task *task = answer->task;

    *problem = (rs_problem)RS_PROBLEM_INIT;
    problem->load = input->trace.load;
    problem->steps = input->trace.steps;
    problem->initial_servers = (int32_t)given->initial_servers;
    problem->server_capacity = given->server_capacity;
    problem->max_utilization = given->max_utilization;
    /* A caller who accepts some unserved load wants it counted, and not refused. */
    problem->saturate = parameters_has(given, on_overload) ? given->on_overload == OVERLOAD_SATURATE
                                                           : parameters_has(given, max_unserved);
    problem->power_up_cost = given->power_up_cost;
    problem->idle_cost = given->idle_cost;
    problem->peak_cost = parameters_has(given, peak_cost) ? given->peak_cost : NAN;
    problem->cost_exponent = given->cost_exponent;
    problem->cost_curve = given->cost_curve.values;
    problem->cost_curve_points = given->cost_curve.count;
    problem->delay_cost = given->delay_cost;
    problem->cost_scale = given->cost_per == COST_PER_HOUR ? input->trace.step_seconds / 3600 : 1;
    if (parameters_has(given, server_price)) {
        problem->idle_cost = given->server_price;
        problem->cost_scale = input->trace.step_seconds / 3600;
    }
    problem->max_servers.value = RS_MAX_SERVERS;
    return (!parameters_has(given, max_servers) ||
            answer_per_step(answer, "max_servers", given->max_servers, &problem->max_servers)) &&
           take_min_servers(answer) &&
           answer_per_step(answer, "price", given->price, &problem->price) &&
           answer_check_times(answer) && rules_from_parameters(task, input, &problem->rules) &&
           (parameters_has(given, max_servers) || check_needs_no_cap(task, given, problem));
}

bool answer_prepare(struct answer *answer)
{
    answer_begin_run(answer);
    if (!build_problem(answer) || !commitment_check(answer) ||
        !event_list_read(answer->task, answer->input, &answer->events) ||
        !event_conflicts_check(answer))
        return false;
    if (!parameters_has(&answer->input->parameters, power_up_cost))
        answer->problem.power_up_cost = answer_cost_of_boot(&answer->problem, answer->timing);
    rules_warn_if_frozen(answer);
    return true;
}
