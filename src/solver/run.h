/* What one call into the solver carries along: memory, cancellation, kernels and the error. */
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

/* `options` may be NULL. Picks the best kernels for this processor. */
rs_run rs_run_begin(const rs_options *options);

/* Records a failure. Always false, like every function here that has recorded one. */
bool rs_run_fail(rs_run *run, rs_status status, const char *field, size_t step, const char *format,
                 ...) __attribute__((format(printf, 5, 6)));

/* False once the caller has cancelled. */
bool rs_run_continues(rs_run *run);

/* Uninitialised memory for rs_run_free, or NULL. */
void *rs_run_alloc(rs_run *run, size_t count, size_t size);
void rs_run_free(rs_run *run, void *block);

/* A block with room for `wanted` items and the old one's contents; NULL leaves the old one. */
void *rs_run_grow(rs_run *run, void *block, size_t *capacity, size_t wanted, size_t size);

#endif
