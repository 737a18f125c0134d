/* Turns one of Prometheus's replies into a number for each instant that was asked for. */
#ifndef POOLS_POINTS_H
#define POOLS_POINTS_H

#include "pools/pool.h"

/* What a pool's replies have shown so far. Set the first three members, and zero the rest. */
struct reading {
    struct task *task;
    const struct pool *pool;
    int64_t now;

    int64_t newest;                 /* the time of the newest load, or 0 */
    const char *incomplete_because; /* set if a reply was partial */
};

size_t points_in(struct prometheus_query range);

/*
 * Each frees the reply, and returns its points, with NaN for those that have no value; or NULL. The
 * first adds the series up as the pool says, and the second takes the highest, as a whole number.
 */
double *points_of_load(struct reading *reading, struct prometheus_call *call);
double *points_of_count(struct reading *reading, struct prometheus_call *call);

/* For an instant of current_servers_query, which must give one number. */
bool points_read_one_count(struct reading *reading, struct prometheus_call *call, double *count);

#endif
