#include "base/task.h"

#include <assert.h>
#include <string.h>

bool task_poll(struct task *task)
{
    if (task->check_cancelled && task_ok(task))
        task->check_cancelled(task);
    return task_ok(task);
}

void task_record_failure(struct task *task)
{
    if (task->arena.state == ARENA_OK)
        return;
    /* Any other fault may be only a symptom of the failed allocation, so it is replaced. */
    task->fault = (struct fault){0};
    if (task->arena.state == ARENA_TOO_LARGE)
        fault_set(&task->fault, FAULT_TOO_LARGE, NO_LOCATION,
                  "this request needs more memory than the service allows: send fewer steps, or "
                  "raise --max-memory");
    else
        fault_set(&task->fault, FAULT_OUT_OF_MEMORY, NO_LOCATION,
                  "there is no memory for this request now: try again shortly");
}

bool task_check_steps(struct task *task, size_t steps)
{
    return steps <= task->limits.steps ||
           task_fail(task, FAULT_TOO_LARGE, NO_LOCATION,
                     "the trace has more than %zu steps: shorten it, use a longer step, or raise "
                     "--max-steps",
                     task->limits.steps);
}

bool task_check_memory(struct task *task, size_t bytes)
{
    return arena_could_hold(&task->arena, bytes) ||
           task_fail(task, FAULT_TOO_LARGE, NO_LOCATION,
                     "this request needs at least %zu MiB, which is more than the service allows "
                     "one request: send fewer steps, or raise --max-memory",
                     ((task->arena.bytes_held + bytes) >> 20) + 1);
}

void task_warn(struct task *task, const char *code, size_t count, const char *detail)
{
    for (size_t i = 0; i < task->warning_count; i++)
        if (strcmp(task->warnings[i].code, code) == 0)
            return;
    assert(task->warning_count < MAX_WARNINGS);
    task->warnings[task->warning_count++] =
        (struct warning){.code = code, .detail = detail, .count = count};
}
