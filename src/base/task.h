/* The context that every stage of one request shares: memory, limits, warnings and any fault. */
#ifndef BASE_TASK_H
#define BASE_TASK_H

#include "base/arena.h"
#include "base/fault.h"

struct limits {
    size_t body_bytes, steps, nesting;
};

/* A repair that was made, or something else that the caller should know. */
struct warning {
    const char *code, *detail;
    size_t count;
};

enum { MAX_WARNINGS = 64 }; /* more than there are warning codes */

struct task {
    struct arena arena;
    struct limits limits;
    struct fault fault;
    struct warning warnings[MAX_WARNINGS];
    size_t warning_count;

    /* Optional. task_poll calls it, and it cancels the task by setting a fault. */
    void (*check_cancelled)(struct task *task);
};

/*
 * Records a fault, and evaluates to false. When a function that takes a task fails, it has either
 * recorded a fault or run out of memory.
 */
#define task_fail(task, ...) (fault_set(&(task)->fault, __VA_ARGS__), false)

/* True while the task has no fault and no allocation has failed. */
static inline bool task_ok(const struct task *task)
{
    return task->fault.code == FAULT_NONE && task->arena.state == ARENA_OK;
}

/* Checks for cancellation, then returns task_ok. Long loops must call it regularly. */
bool task_poll(struct task *task);

/* If an allocation has failed, makes that the task's fault. Call it before reporting the fault. */
void task_record_failure(struct task *task);

/* Fails if a trace of this many steps is over the limit. */
bool task_check_steps(struct task *task, size_t steps);

/* Fails at once if work that needs this much more memory could only fail later. */
bool task_check_memory(struct task *task, size_t bytes);

/* Adds a warning, unless there is one with this code. `count` is how often its cause occurred. */
void task_warn(struct task *task, const char *code, size_t count, const char *detail);

#endif
