/* A workload's past as a trace with no gaps. */
#ifndef SCAN_PAST_H
#define SCAN_PAST_H

#include "scan/cluster.h"
#include "scan/finding.h"

struct past {
    size_t first, steps; /* `first` counts from the start of the scan's history */
    size_t measured_steps;
    double *load, *replicas;

    /* The replicas as pods of today's size, so that they cost and carry what the real ones did. */
    double *servers;
    bool request_has_changed;
};

/* The newest of an array of hours, or NaN. */
double newest_of(const double *values, size_t count);

/* The workload must have a load, replicas and a request. It fills their gaps in place. */
bool past_make(struct arena *arena, const struct cluster *cluster, const struct workload *workload,
               struct past *past);

void past_draw(const struct cluster *cluster, const struct past *past, struct chart *chart);

#endif
