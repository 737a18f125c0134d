/*
 * A companion is a series that goes with the load, such as a price or the size of the fleet. Each
 * of its values holds until the next.
 */
#ifndef TRACE_GRID_COMPANION_H
#define TRACE_GRID_COMPANION_H

#include "trace/recording.h"

/* What a step takes from the values that hold during it. */
enum step_summary { STEP_MEAN, STEP_HIGHEST, STEP_LOWEST };

struct companion {
    const char *name; /* of its parameter */
    struct recording recording;
    bool shares_file; /* with the load */
    bool adds_up;     /* its series are summed; otherwise the highest counts */
    enum step_summary summary;
    bool looks_ahead; /* its values after the end of the load are wanted too */
};

/* Sorts the series and drops what is missing. Call it first. */
bool companion_prepare(struct task *task, struct companion *companion);

/* How many values it gives: one for each step of the trace, and perhaps for later ones. */
size_t companion_steps(const struct companion *companion, const struct trace *trace);

/* Returns that many values, or NULL. */
double *companion_align(struct task *task, const struct companion *companion,
                        const struct trace *trace);

/* Multiplies each sample of the load by the companion's value at its time. */
bool companion_multiply(struct task *task, const struct companion *companion,
                        struct recording *load);

#endif
