#include "api/operations/rules.h"

#include <stdlib.h>

static int lowest_first(const void *a, const void *b)
{
    return *(const int32_t *)a - *(const int32_t *)b;
}

static bool list_allowed(struct task *task, struct number_list given, rs_rules *rules)
{
    int32_t *allowed = arena_alloc(&task->arena, given.count, sizeof *allowed);

    if (!allowed)
        return false;
    for (size_t i = 0; i < given.count; i++)
        allowed[i] = (int32_t)given.values[i];
    qsort(allowed, given.count, sizeof *allowed, lowest_first);
    for (size_t i = 0; i < given.count; i++)
        if (i == 0 || allowed[i] != allowed[rules->allowed_count - 1])
            allowed[rules->allowed_count++] = allowed[i];
    rules->allowed_servers = allowed;
    return true;
}

bool rules_from_parameters(struct task *task, const struct input *input, rs_rules *rules)
{
    const struct parameters *given = &input->parameters;
    double delay = given->scale_down_delay_seconds, step = input->trace.step_seconds;

    if (delay > 0 && step == 0)
        return task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD("step_seconds"),
                         "scale_down_delay_seconds needs the length of a step: set step_seconds");
    *rules = (rs_rules){
        .max_scale_up =
            parameters_has(given, max_scale_up) ? (int32_t)given->max_scale_up : RS_MAX_SERVERS,
        .max_scale_down =
            parameters_has(given, max_scale_down) ? (int32_t)given->max_scale_down : RS_MAX_SERVERS,
        .scale_down_delay_steps =
            delay > 0 ? (size_t)(delay / step * (1 + RS_ROUNDING_TOLERANCE)) : 0,
        .spare_servers = (int32_t)given->spare_servers,
        .server_multiple = (int32_t)given->server_multiple};
    return !parameters_has(given, allowed_servers) ||
           list_allowed(task, given->allowed_servers, rules);
}

static void warn_of_gap(const struct answer *answer, const char *name, int32_t limit)
{
    const rs_problem *problem = &answer->problem;
    rs_limits limits = rs_limits_of(problem);
    rs_range gap = rs_limits_find_gap(&limits, problem->steps, limit);

    /* A limit of 0 says plainly that the count is never to move that way. */
    if (limit > 0 && gap.most > gap.fewest)
        task_warn(
            answer->task, "frozen", 1,
            arena_printf(&answer->task->arena,
                         "%s allows no count between %d and %d, so with a %s of %d the fleet can "
                         "never cross from one to the other: raise %s to %d",
                         problem->rules.allowed_servers ? "allowed_servers" : "server_multiple",
                         gap.fewest, gap.most, name, limit, name, gap.most - gap.fewest));
}

void rules_warn_if_frozen(const struct answer *answer)
{
    const rs_rules *rules = &answer->problem.rules;

    if (!rs_rules_limit_counts(rules) || !rs_rules_limit_rate(rules))
        return;
    warn_of_gap(answer, "max_scale_up", rules->max_scale_up);
    warn_of_gap(answer, "max_scale_down", rules->max_scale_down);
}
