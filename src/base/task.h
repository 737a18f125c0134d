/* What every stage of one request shares: its memory, its limits, and what it has to report. */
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

enum { MAX_WARNINGS = 24 }; /* more than there are codes */

struct task {
    struct arena arena;
    struct limits limits;
    struct fault fault;
    struct warning warnings[MAX_WARNINGS];
    size_t warning_count;

    /* Optional, and asked often. To stop the task it sets a fault. */
    void (*check)(struct task *task);
};

/*
 * Records a fault and is false. A function that takes a task and fails has set one, or has run out
 * of memory, which task_continues turns into one.
 */
#define task_fail(task, ...) (fault_set(&(task)->fault, __VA_ARGS__), false)

/* False once the task has a fault, has run out of memory or has been told to stop. */
bool task_continues(struct task *task);

/* False, with a fault, if `steps` is past the limit. */
bool task_allows_steps(struct task *task, size_t steps);

/* The first warning with each code is kept; `count` says how often its cause was met. */
void task_warn(struct task *task, const char *code, size_t count, const char *detail);

#endif
