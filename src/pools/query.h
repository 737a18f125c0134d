/* Turns Prometheus's replies into one number for each of a pool's steps. */
#ifndef POOLS_QUERY_H
#define POOLS_QUERY_H

#include "pools/points.h"

/* One or more queries for one pool. End it with query_end. */
struct query {
    struct prometheus_session session;
    struct reading reading;
    size_t reply_bytes;
    double seconds; /* spent waiting for the replies */
};

struct query query_begin(struct task *task, struct pools *pools, const struct pool *pool,
                         int64_t now);
void query_end(struct query *query);

/* The most steps that one range query can cover. */
size_t query_max_steps(const struct pool *pool);

/* How far a step's value depends on later samples. */
int64_t query_lookahead_seconds(const struct pool *pool);

/* How many steps a rise in the count may take to show in the load. */
size_t query_ready_lag_steps(const struct pool *pool);

/* Reads some steps, up to now. */
bool query_steps(struct query *query, struct step_range steps, struct step_values values);

/* What a poll needs besides its last steps. The caller says which counts it wants. */
struct present {
    bool wants_count, wants_count_at_start;

    double load;                  /* the least that the present step's peak can be, or NaN */
    double count, count_at_start; /* now, and when that step began */
};

/* Like query_steps, for steps that end with the present one. Its queries are sent at once. */
bool query_tail(struct query *query, struct step_range steps, struct step_values values,
                struct present *present);

/* What current_servers_query gave at the end of each step, or NaN. */
bool query_counts(struct query *query, struct step_range steps, double *counts);

/* Bad data in a request's body would be the caller's fault. This makes it the source's, a 503. */
void query_blame_source(struct task *task);

#endif
