/* Puts a pool's kept history and its latest data together, as the input of an operation. */
#ifndef POOLS_OBSERVE_H
#define POOLS_OBSERVE_H

#include "api/api.h"
#include "pools/pool.h"

enum observation_purpose {
    FOR_RECOMMENDATION, /* ends with the present, and has the count from current_servers_query */
    FOR_KNOWN_COUNT,    /* the same, but the caller sets the count */
    FOR_REFRESH,        /* like the first, but for the thread that would have to load the history */
    FOR_BACKTEST,       /* whole steps only, with what really ran */
};

struct observation {
    struct input input;
    int64_t step;                   /* the present one, counted from 1970 */
    const char *incomplete_because; /* set if the load may be higher than it shows */
};

/* If the history is still loading, waits briefly. A failure of the source has status 503. */
bool pool_observe(struct task *task, struct pools *pools, struct pool *pool,
                  enum observation_purpose purpose, struct observation *observation);

/*
 * Answers with a recommendation, and notes it in the pool's status. Incomplete data gives one only
 * if that is a rise.
 */
bool pool_recommend(struct task *task, struct pools *pools, struct pool *pool,
                    const struct observation *observation, struct api_reply *reply);

/* Notes the task's fault in the pool's status. */
void pool_note_failure(struct task *task, struct pools *pools, struct pool *pool);

/* How often the background threads renew a pool's recommendation. */
double pool_refresh_seconds(const struct pool *pool);

#endif
