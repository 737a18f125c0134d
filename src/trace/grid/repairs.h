/* Counts what had to be done to put samples on a grid, so that the caller can be told. */
#ifndef TRACE_GRID_REPAIRS_H
#define TRACE_GRID_REPAIRS_H

#include "trace/trace.h"

struct repairs {
    size_t unsorted, merged, moved, filled, trimmed, resets;
    double filled_load, read_load;   /* summed over the steps */
    size_t counters, events, totals; /* series that look like these, but were read as levels */
};

void repairs_report(struct task *task, const struct repairs *done, enum fill fill);

#endif
