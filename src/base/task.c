#include "base/task.h"

#include <string.h>

bool task_continues(struct task *task)
{
    /* Any fault raised since memory ran out may be a mere symptom of that. */
    if (task->arena.state != ARENA_OK)
        task->fault.code = FAULT_NONE;
    if (task->arena.state == ARENA_TOO_LARGE)
        return task_fail(task, FAULT_TOO_LARGE, NOWHERE,
                         "this request needs more memory than the service allows: send fewer "
                         "steps, or raise --max-memory");
    if (task->arena.state == ARENA_BUSY)
        return task_fail(task, FAULT_OUT_OF_MEMORY, NOWHERE,
                         "there is no memory for this request now: try again shortly");
    if (task->check && task->fault.code == FAULT_NONE)
        task->check(task);
    return task->fault.code == FAULT_NONE;
}

bool task_allows_steps(struct task *task, size_t steps)
{
    return steps <= task->limits.steps ||
           task_fail(task, FAULT_TOO_LARGE, NOWHERE,
                     "the trace has more than %zu steps: shorten it, use a longer step, or raise "
                     "--max-steps",
                     task->limits.steps);
}

void task_warn(struct task *task, const char *code, size_t count, const char *detail)
{
    for (size_t i = 0; i < task->warning_count; i++)
        if (strcmp(task->warnings[i].code, code) == 0)
            return;
    if (task->warning_count < MAX_WARNINGS)
        task->warnings[task->warning_count++] = (struct warning){code, detail, count};
}
