/* The cheapest mix of server types for a trace that is known in full. */
#include "api/operations/mix.h"

#include "api/operations/audit.h"

static bool describe_type(const struct answer *answer, const struct server_type *type,
                          rs_problem *problem)
{
    *problem = (rs_problem)RS_PROBLEM_INIT;
    problem->load = answer->input->trace.load;
    problem->steps = answer->problem.steps;
    problem->server_capacity = type->server_capacity;
    problem->initial_servers = (int32_t)type->initial_servers;
    problem->cost_scale = answer->timing.step_seconds / 3600;
    if (!answer_per_step(answer, "server_price", type->server_price, &problem->price) ||
        !answer_per_step(answer, "min_servers", type->min_servers, &problem->min_servers) ||
        !answer_per_step(answer, "max_servers", type->max_servers, &problem->max_servers)) {
        fault_prefix(&answer->task->fault,
                     arena_printf(&answer->task->arena, "in type '%.60s'", type->name));
        return false;
    }

    rs_timing timing = {.step_seconds = answer->timing.step_seconds,
                        .boot_seconds = type->boot_seconds};
    problem->power_up_cost =
        isnan(type->power_up_cost) ? answer_cost_of_boot(problem, timing) : type->power_up_cost;
    return true;
}

static bool check_input(const struct answer *answer)
{
    const struct trace *trace = &answer->input->trace;
    struct task *task = answer->task;

    if (answer->input->parameters.price_column)
        return task_fail(
            task, FAULT_UNKNOWN_PARAMETER, IN_FIELD("price_column"),
            "price_column has no meaning for a mix: give each type its own server_price");
    if (trace->steps == 0)
        return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD("load"),
                         "load is empty: give at least one step");
    return (trace->step_seconds > 0 ||
            task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD("step_seconds"),
                      "hourly prices need the length of a step: set step_seconds")) &&
           answer_check_times(answer);
}

static bool solve(struct answer *answer)
{
    const struct input *input = answer->input;
    struct mix_answer *result = answer->result;
    struct mix_problem *problem = &result->problem;

    *problem = (struct mix_problem){.steps = input->trace.steps,
                                    .load = input->trace.load,
                                    .max_utilization = input->parameters.max_utilization};
    answer_begin_run(answer);
    answer->problem.steps = problem->steps;
    if (!server_types_read(answer->task, input, &result->types) || !check_input(answer))
        return false;
    for (; problem->type_count < result->types.count; problem->type_count++)
        if (!describe_type(answer, &result->types.all[problem->type_count],
                           &problem->types[problem->type_count]))
            return false;
    if (!task_check_memory(answer->task, mix_least_bytes(problem->steps, problem->type_count)))
        return false;
    result->mix.servers =
        arena_alloc(&answer->task->arena, problem->steps, problem->type_count * sizeof(int32_t));
    return (result->mix.servers && mix_solve(&answer->run, problem, &result->mix)) ||
           answer_solver_failed(answer);
}

static bool audit(struct answer *answer)
{
    const struct mix_problem *problem = &mix_of(answer)->problem;
    const struct mix *mix = &mix_of(answer)->mix;
    double total = 0;

    for (size_t type = 0; type < problem->type_count; type++) {
        rs_claim claim = {.promise = RS_ONLY_BOUNDED,
                          .servers = mix_servers(answer, type),
                          .cost = &mix->type_costs[type]};

        if (!audit_claim(answer, "a type in the mix", &problem->types[type], &claim))
            return false;
        total += mix->type_costs[type].total;
    }
    for (size_t step = 0; step < problem->steps; step++) {
        double capacity = 0;

        for (size_t type = 0; type < problem->type_count; type++)
            capacity += problem->types[type].server_capacity * mix_servers(answer, type)[step];
        if (capacity * problem->max_utilization < problem->load[step] * (1 - RS_AUDIT_TOLERANCE))
            return audit_refuse(answer, "the mix", "does not carry the load", step);
    }
    return (fabs(mix->cost.total - total) <= RS_AUDIT_TOLERANCE * total &&
            mix->lower_bound <= mix->cost.total) ||
           audit_refuse(answer, "the mix", "has a total that its types or its bound contradict",
                        RS_NO_STEP);
}

const struct operation mix_operation = {
    .name = "mix",
    .takes = {.groups = GROUP_TRACE | GROUP_FILE | GROUP_CLOCK | GROUP_HEADROOM | GROUP_MIX |
                        GROUP_FORMAT | GROUP_ECHO,
              .required = PARAMETER_BIT(server_types)},
    .result_size = sizeof(struct mix_answer),
    .solve = solve,
    .audit = audit,
};
