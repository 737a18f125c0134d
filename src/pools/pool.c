#include "pools/pool.h"

#include <time.h>

/* Waiters must also notice deadlines and cancellation, which nobody signals. */
enum { WAIT_NANOSECONDS = 50 * 1000 * 1000, NANOSECONDS = 1000 * 1000 * 1000 };

struct pool *pools_find(const struct pools *pools, struct text name)
{
    for (size_t i = 0; i < pools->count; i++)
        if (text_equals(text_of(pools->all[i].name), name))
            return &pools->all[i];
    return NULL;
}

void pools_wait(struct pools *pools)
{
    struct timespec until;

    timespec_get(&until, TIME_UTC); /* the clock that pthread_cond_timedwait goes by */
    until.tv_nsec += WAIT_NANOSECONDS;
    until.tv_sec += until.tv_nsec / NANOSECONDS;
    until.tv_nsec %= NANOSECONDS;
    pthread_cond_timedwait(&pools->changed, &pools->lock, &until);
}

const char *pool_blindness(const struct pool *pool)
{
    if (pool->current_servers_query ||
        (parameters_has(&pool->model, load_type) && pool->model.load_type == LOAD_OFFERED))
        return NULL;
    return "the pool does not know its counts, so if its load is measured on the servers, it "
           "cannot tell that they are full and may never scale up: set current_servers_query, or "
           "set load_type to offered if the load is counted before it reaches them";
}
