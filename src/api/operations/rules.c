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
