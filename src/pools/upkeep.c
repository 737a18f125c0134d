#include "pools/upkeep.h"

#include <assert.h>
#include <math.h>

#include "base/clock.h"
#include "base/minmax.h"
#include "pools/observe.h"
#include "pools/query.h"
#include "prometheus/refusal.h"

enum { MAX_THREADS = 4 };

/* Prometheus's own limit for a query is two minutes by default. */
#define PAGE_SECONDS 130.0
#define REFRESH_SECONDS 30.0
#define LONGEST_RETRY_SECONDS 60.0

/* Pages start small, and grow for as long as they come quickly and are short. */
enum { FIRST_PAGE_STEPS = 120, PAGE_GROWTH = 3, SHORT_PAGE_BYTES = 1 << 20 };
#define QUICK_PAGE_SECONDS 5.0

/* The whole history is read again in this time, a little with each refresh. */
#define RECHECK_SECONDS 86400.0

/* The histories may take a quarter of the memory limit, and checkpoints half of the rest. */
enum { HISTORY_PARTS = 4, CHECKPOINT_PARTS = 2 };

struct upkeep {
    struct pools *pools;
    struct budget *budget;
    struct limits limits;
    atomic_bool stopping;
    pthread_t threads[MAX_THREADS];
    size_t thread_count;
};

struct turn {
    struct task task; /* first, so that a task is its turn */
    struct upkeep *upkeep;
    struct pool *pool;
    double allowed_seconds, started;
};

static void check_cancelled(struct task *task)
{
    const struct turn *turn = (const struct turn *)task;

    assert(turn->upkeep->pools->all <= turn->pool);
    if (turn->upkeep->stopping)
        fault_set(&task->fault, FAULT_CANCELLED, NO_LOCATION, "the service is shutting down");
    else if (clock_now_coarse() > turn->started + turn->allowed_seconds)
        fault_set(&task->fault, FAULT_PROMETHEUS_FAILED, NO_LOCATION,
                  "Prometheus did not answer within %.0f s: query a recording rule",
                  turn->allowed_seconds);
}

static struct turn begin_turn(struct upkeep *upkeep, struct pool *pool, double allowed_seconds)
{
    return (struct turn){.task = {.arena = {.budget = upkeep->budget},
                                  .limits = upkeep->limits,
                                  .check_cancelled = check_cancelled},
                         .upkeep = upkeep,
                         .pool = pool,
                         .allowed_seconds = allowed_seconds,
                         .started = clock_now()};
}

/* Stores that are down also give the harmless warning, but their gap is read again later. */
static bool check_whole(const struct reading *reading)
{
    const char *because = reading->incomplete_because;

    return !because || prometheus_warning_is_harmless(because, reading->newest == 0) ||
           prometheus_refuse_partial_data(reading->task, because);
}

/* Reads some steps into the history, unless the reply is partial. Returns the query's record. */
static struct query read_steps(struct turn *turn, struct step_range steps, int64_t now)
{
    struct pools *pools = turn->upkeep->pools;
    struct query query = query_begin(&turn->task, pools, turn->pool, now);
    struct step_values values;

    if (step_values_allocate(&turn->task.arena, steps.end - steps.first,
                             pool_keeps_counts(turn->pool), &values) &&
        query_steps(&query, steps, values) && check_whole(&query.reading)) {
        pthread_mutex_lock(&pools->lock);
        history_store(&turn->pool->history, steps, values, now);
        pthread_mutex_unlock(&pools->lock);
    }
    query_end(&query);
    task_record_failure(&turn->task);
    return query;
}

/* A page that was merely too large is tried again at once, and is no failure. */
static void note_failed_page(struct pool *pool, struct task *task)
{
    struct pool_upkeep *upkeep = &pool->upkeep;
    bool too_large = task->fault.code == FAULT_TOO_LARGE && upkeep->page_steps > 1;

    upkeep->page_steps = max_size(upkeep->page_steps / PAGE_GROWTH, 1);
    if (too_large)
        return;
    query_blame_source(task);
    pool->status.problem = upkeep->load_problem = fault_note_of(&task->fault);
    upkeep->failed_loads++;
    upkeep->retry_seconds = clamp_f64(2 * upkeep->retry_seconds, 1, LONGEST_RETRY_SECONDS);
    upkeep->due = upkeep->loading_since = clock_now() + upkeep->retry_seconds;
}

/* This and the next are called with the lock held, and release it while they work. */
static void load_page(struct upkeep *upkeep, struct pool *pool, int64_t now)
{
    struct turn turn = begin_turn(upkeep, pool, PAGE_SECONDS);
    struct step_range steps = history_missing(&pool->history, now);
    struct pool_upkeep *state = &pool->upkeep;

    state->page_steps = min_size(state->page_steps, query_max_steps(pool));
    steps.end = min_i64(steps.end, steps.first + (int64_t)state->page_steps);
    pthread_mutex_unlock(&upkeep->pools->lock);

    struct query query = read_steps(&turn, steps, now);
    arena_clear(&turn.task.arena, NULL);
    pthread_mutex_lock(&upkeep->pools->lock);
    state->due = clock_now();
    if (!task_ok(&turn.task)) {
        note_failed_page(pool, &turn.task);
        return;
    }
    pool->status.problem.code = FAULT_NONE;
    state->pages_loaded++;
    state->retry_seconds = 0;
    if (query.reply_bytes < SHORT_PAGE_BYTES && query.seconds < QUICK_PAGE_SECONDS)
        state->page_steps *= PAGE_GROWTH;
}

/* The next few kept steps, in rotation, so that samples which came very late are found too. */
static struct step_range steps_to_recheck(struct pool *pool, int64_t now)
{
    int64_t oldest = history_window(&pool->history, now).first,
            *next = &pool->upkeep.next_step_to_recheck;
    int64_t end = history_tail(&pool->history, now).first;
    double share = pool_refresh_seconds(pool) / RECHECK_SECONDS;
    size_t count =
        min_size((size_t)ceil(share * (double)pool->history.length), query_max_steps(pool));
    struct step_range steps = {.first = *next < oldest || *next >= end ? oldest : *next};

    *next = steps.end = min_i64(steps.first + (int64_t)count, end);
    return steps;
}

static void refresh(struct upkeep *upkeep, struct pool *pool, int64_t now)
{
    struct pools *pools = upkeep->pools;
    struct turn turn = begin_turn(upkeep, pool, REFRESH_SECONDS);
    struct step_range recheck = steps_to_recheck(pool, now);
    struct observation observation;
    struct api_reply reply;

    pthread_mutex_unlock(&pools->lock);
    if (!pool_observe(&turn.task, pools, pool, FOR_REFRESH, &observation) ||
        !pool_recommend(&turn.task, pools, pool, &observation, &reply))
        pool_note_failure(&turn.task, pools, pool);
    else if (recheck.end > recheck.first)
        read_steps(&turn, recheck, now); /* if this fails, the next rotation tries again */
    arena_clear(&turn.task.arena, NULL);
    pthread_mutex_lock(&pools->lock);
    pool->upkeep.due = history_is_loaded(&pool->history, now)
                           ? turn.started + pool_refresh_seconds(pool)
                           : turn.started;
    pool->upkeep.loading_since = pool->upkeep.due;
}

/* The pool that has been due for longest, or NULL. */
static struct pool *find_due(struct pools *pools)
{
    struct pool *found = NULL;
    double now = clock_now();

    for (struct pool *pool = pools->all; pool < pools->all + pools->count; pool++)
        if (!pool->upkeep.busy && pool->upkeep.due <= now &&
            (!found || pool->upkeep.due < found->upkeep.due))
            found = pool;
    return found;
}

static void *keep_up(void *argument)
{
    struct upkeep *upkeep = argument;
    struct pools *pools = upkeep->pools;

    pthread_mutex_lock(&pools->lock);
    while (!upkeep->stopping) {
        struct pool *pool = find_due(pools);
        int64_t now = (int64_t)clock_wall_time();

        if (!pool) {
            pools_wait(pools);
            continue;
        }
        pool->upkeep.busy = true;
        if (history_is_loaded(&pool->history, now))
            refresh(upkeep, pool, now);
        else
            load_page(upkeep, pool, now);
        pool->upkeep.busy = false;
        pthread_cond_broadcast(&pools->changed);
    }
    pthread_mutex_unlock(&pools->lock);
    return NULL;
}

size_t pools_history_bytes(const struct pools *pools)
{
    size_t bytes = 0;

    for (size_t i = 0; i < pools->count; i++)
        bytes += history_bytes(&pools->all[i].history);
    return bytes;
}

/* FNV-1a. Every replica must get the same number. */
static int64_t hash_of(const char *text)
{
    uint32_t hash = 2166136261U;

    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 16777619U;
    return hash;
}

static bool allocate_histories(struct task *task, struct pools *pools, struct budget *budget)
{
    for (struct pool *pool = pools->all; pool < pools->all + pools->count; pool++) {
        if (!history_init(&pool->history, &task->arena, pool_step_seconds(pool),
                          pool->history_seconds, query_lookahead_seconds(pool),
                          pool_keeps_counts(pool)))
            return false;
        pool->history.stagger = hash_of(pool->load_query);
        pool_checkpoint_init(&pool->as_offered, &pools->checkpoints);
        pool_checkpoint_init(&pool->as_served, &pools->checkpoints);
        pool->upkeep =
            (struct pool_upkeep){.page_steps = FIRST_PAGE_STEPS, .loading_since = clock_now()};
    }

    size_t bytes = pools_history_bytes(pools);
    if (bytes > budget->limit / HISTORY_PARTS)
        return task_fail(task, FAULT_INVALID_PARAMETER, NO_LOCATION,
                         "the pools' histories need %zu bytes, which is over a quarter of "
                         "--max-memory: raise that, or lower history_seconds",
                         bytes);
    budget->limit -= bytes;
    pools->checkpoints.budget = budget;
    pools->checkpoints.limit = budget->limit / CHECKPOINT_PARTS;
    return true;
}

struct upkeep *upkeep_start(struct task *task, struct pools *pools, struct budget *budget,
                            struct limits limits)
{
    struct upkeep *upkeep = arena_alloc(&task->arena, 1, sizeof *upkeep);

    if (!upkeep || !allocate_histories(task, pools, budget))
        return NULL;
    *upkeep = (struct upkeep){.pools = pools, .budget = budget, .limits = limits};
    for (; upkeep->thread_count < min_size(pools->count, MAX_THREADS); upkeep->thread_count++) {
        if (pthread_create(&upkeep->threads[upkeep->thread_count], NULL, keep_up, upkeep) != 0) {
            upkeep_stop(upkeep);
            fault_set(&task->fault, FAULT_OUT_OF_MEMORY, NO_LOCATION,
                      "cannot start threads: lower --workers");
            return NULL;
        }
    }
    return upkeep;
}

void upkeep_stop(struct upkeep *upkeep)
{
    if (!upkeep)
        return;
    upkeep->stopping = true;
    pthread_cond_broadcast(&upkeep->pools->changed);
    for (size_t i = 0; i < upkeep->thread_count; i++)
        pthread_join(upkeep->threads[i], NULL);
}

void pools_release(struct pools *pools)
{
    for (struct pool *pool = pools->all; pool < pools->all + pools->count; pool++) {
        pool_checkpoint_free(&pool->as_offered);
        pool_checkpoint_free(&pool->as_served);
    }
}
