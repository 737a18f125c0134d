/* A pool is a named fleet: a set of parameters, and the queries that give its load. */
#ifndef POOLS_POOL_H
#define POOLS_POOL_H

#include "api/request/parameters.h"
#include "pools/advice.h"
#include "pools/checkpoint.h"
#include "pools/history.h"
#include "prometheus/client.h"

/* How a pool is doing, for the listing and for metrics. */
struct pool_status {
    int64_t step;              /* of the last recommendation, counted from 1970 */
    struct fault_note problem; /* of the last attempt, or none */
    int32_t servers, needed_servers;
    double time; /* of the last recommendation, in seconds since 1970, or 0 */
};

/* What the background threads know about a pool. Times are on clock_now(). */
struct pool_upkeep {
    bool busy;
    double due, loading_since, retry_seconds;
    size_t page_steps, pages_loaded, failed_loads;
    struct fault_note load_problem; /* of the last page that failed */
    int64_t next_step_to_recheck;
};

struct pool {
    /* From the pools file. These never change. */
    const char *name;
    const char *load_query, *current_servers_query;
    double history_seconds, max_age_seconds, sample_seconds, window_seconds;
    const char *samples_query; /* counts the samples in the load's window, or is NULL */
    bool require_token;
    json_t *headers, *query_parameters, *parameters;
    const struct zone *zone;
    struct parameters model; /* `parameters`, once they have been read */

    /* The lock of the pools guards these. */
    struct history history;
    struct pool_status status;
    struct pool_upkeep upkeep;
    /* Agones tells us its count, but the refresh of the same pool has to guess it. */
    struct advice with_count, without_count;

    /* For the same reason, it may be read both ways. Each has a lock of its own. */
    struct pool_checkpoint as_offered, as_served;
};

struct pools {
    struct pool *all;
    size_t count;
    struct prometheus prometheus;
    struct checkpoint_room checkpoints;

    pthread_mutex_t lock;
    pthread_cond_t changed;
};

static inline int64_t pool_step_seconds(const struct pool *pool)
{
    return (int64_t)pool->model.step_seconds;
}

/* Whether it reads its load against its counts, and so keeps their history too. */
static inline bool pool_keeps_counts(const struct pool *pool)
{
    return pool->current_servers_query && pool->model.load_type == LOAD_SERVED;
}

/* NULL, or why a full fleet may go unnoticed. */
const char *pool_blindness(const struct pool *pool);

/* The pool with this name, or NULL. */
struct pool *pools_find(const struct pools *pools, struct text name);

/* With the lock held, waits until something changes, or for a moment at most. */
void pools_wait(struct pools *pools);

#endif
