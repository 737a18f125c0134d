/* A run is the context of one call into the solver: memory, cancellation, kernels and any error. */
#ifndef RS_SOLVER_RUN_H
#define RS_SOLVER_RUN_H

#include <rightsize/solve.h>

struct rs_kernels;

typedef struct rs_run {
    rs_options options;
    const struct rs_kernels *kernels;
    rs_status status; /* the first failure */
    rs_error error;
} rs_run;

/* Records a failure and returns false. Every solver function returns false after a failure. */
bool rs_run_fail(rs_run *run, rs_status status, const char *field, size_t step, const char *format,
                 ...) __attribute__((format(printf, 5, 6)));

/* Asks whether the caller has cancelled. If so, records that failure and returns false. */
bool rs_run_poll(rs_run *run);

/* Uninitialised memory for rs_run_free, or NULL. */
void *rs_run_alloc(rs_run *run, size_t count, size_t size);
void rs_run_free(rs_run *run, void *block);

/*
 * Grows a block to hold `wanted` items, like realloc. On failure it returns NULL and keeps the old
 * one.
 */
void *rs_run_grow(rs_run *run, void *block, size_t *capacity, size_t wanted, size_t size);

#endif
