#include "api/operations/answer.h"

#include <assert.h>

bool answer_per_step(const struct answer *answer, const char *name, struct number_list list,
                     rs_per_step *numbers)
{
    size_t steps = answer->input->trace.steps;

    *numbers = (rs_per_step){.value = list.value, .values = list.values};
    return !list.values || list.count == steps ||
           task_fail(answer->task, FAULT_INVALID_PARAMETER, IN_FIELD(name),
                     "%s has %zu value%s but load has %zu: give one number, or one for each step",
                     name, list.count, plural(list.count), steps);
}

bool answer_check_times(const struct answer *answer)
{
    const struct trace *trace = &answer->input->trace;
    const struct parameters *given = &answer->input->parameters;
    struct task *task = answer->task;
    const char *needs_step = given->boot_seconds > 0 ? "boot_seconds" : NULL;

    if (given->cost_per == COST_PER_HOUR)
        needs_step = "cost_per hour";
    if (parameters_has(given, server_price))
        needs_step = "server_price";
    if (trace->step_seconds == 0 && needs_step)
        return task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD("step_seconds"),
                         "%s needs the length of a step: set step_seconds", needs_step);
    if (trace->dated && ((double)trace->start + (double)trace->steps * trace->step_seconds * 1000 >
                             (double)TIMESTAMP_MAX ||
                         trace->start - 2 * DAY_MS < TIMESTAMP_MIN))
        return task_fail(task, FAULT_OVERFLOW, IN_FIELD("start"),
                         "the trace does not fit between the years 1 and 9999: change start or "
                         "step_seconds");
    return true;
}

double answer_cost_of_boot(const rs_problem *problem, rs_timing timing)
{
    double price = problem->price.values ? 0 : problem->price.value, idle = problem->idle_cost;

    if (timing.boot_seconds == 0)
        return 0;
    for (size_t step = 0; problem->price.values && step < problem->steps; step++)
        price += problem->price.values[step] / (double)problem->steps;
    if (problem->cost_curve && problem->cost_curve_points > 0)
        idle = problem->cost_curve[0];
    /* The solver reports a cost that is too large, and names its cause better than we could. */
    return clamp_f64(idle * price * problem->cost_scale * timing.boot_seconds / timing.step_seconds,
                     0, DBL_MAX);
}

bool answer_refuse_without_cap(struct task *task, const char *because)
{
    return task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD("max_servers"),
                     "max_servers is required, because %s: set it to the most servers that may run",
                     because);
}

static bool is_cancelled(void *task)
{
    return !task_poll(task);
}

static void *allocate(void *context, size_t size)
{
    struct task *task = context;

    return arena_alloc_block(&task->arena, size, 1);
}

static void release(void *context, void *block)
{
    struct task *task = context;

    arena_free(&task->arena, block);
}

void answer_begin_run(struct answer *answer)
{
    const struct input *input = answer->input;
    rs_options options = RS_OPTIONS_INIT;

    options.algorithm = (rs_algorithm)input->parameters.algorithm;
    options.cancelled = is_cancelled;
    options.allocate = allocate;
    options.release = release;
    options.user = answer->task;
    answer->run = rs_run_begin(&options);
    answer->timing = (rs_timing){.step_seconds = input->trace.step_seconds,
                                 .boot_seconds = input->parameters.boot_seconds};
}

rs_problem answer_problem_for_replay(const struct answer *answer)
{
    rs_problem problem = answer->problem;

    problem.power_up_cost = answer->input->parameters.power_up_cost;
    return problem;
}

double answer_max_unserved(const struct answer *answer)
{
    const struct parameters *given = &answer->input->parameters;

    /* To the policies 0 means no target, so a target of 0 becomes one that no rounding reaches. */
    return parameters_has(given, max_unserved) ? max_f64(given->max_unserved, 1e-12) : 0;
}

bool answer_check_bounded(const struct answer *answer, const int32_t *servers, size_t steps)
{
    int32_t fewest, most;

    if (parameters_has(&answer->input->parameters, max_servers))
        return true;
    answer->run.kernels->min_max(servers, steps, &fewest, &most);
    return most < RS_MAX_SERVERS - answer->problem.rules.server_multiple + 1 ||
           answer_refuse_without_cap(answer->task,
                                     "with these costs more servers are always cheaper");
}

bool answer_has_price(const struct answer *answer)
{
    return answer->input->parameters.given &
           (OWN_COST_PARAMETERS | PARAMETER_BIT(server_price) | PARAMETER_BIT(price));
}

bool answer_costs_a_month(const struct answer *answer)
{
    return answer->timing.step_seconds > 0 &&
           (answer_has_price(answer) || parameters_has(&answer->input->parameters, server_types));
}

double answer_per_month(const struct answer *answer, double total)
{
    double seconds = (double)answer->problem.steps * answer->timing.step_seconds;

    return seconds > 0 ? total * (HOURS_IN_A_MONTH * 3600 / seconds) : 0;
}

bool answer_solver_failed(struct answer *answer)
{
    static const enum fault_code codes[] = {
        [RS_INVALID] = FAULT_INVALID_PARAMETER, [RS_INFEASIBLE] = FAULT_INFEASIBLE,
        [RS_OVERFLOW] = FAULT_OVERFLOW,         [RS_TOO_LARGE] = FAULT_TOO_HARD,
        [RS_NO_MEMORY] = FAULT_OUT_OF_MEMORY,   [RS_CANCELLED] = FAULT_CANCELLED,
    };
    const rs_run *run = &answer->run;

    if (!task_ok(answer->task))
        return false;
    assert(run->status != RS_OK && (size_t)run->status < ARRAY_LENGTH(codes));
    /* RS_NO_STEP + 1 wraps to 0, which also means "no step" in a location. */
    return task_fail(answer->task, codes[run->status], AT_STEP(run->error.field, run->error.step),
                     "%s", run->error.message);
}

int32_t *answer_allocate_counts(const struct answer *answer)
{
    return arena_alloc(&answer->task->arena, answer->problem.steps, sizeof(int32_t));
}
