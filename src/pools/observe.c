#include "pools/observe.h"

#include <math.h>

#include "base/clock.h"
#include "online/online.h"
#include "pools/query.h"
#include "prometheus/refusal.h"
#include "trace/grid/grid.h"

/* A poll waits for a history that began to load less than this long ago. */
#define LOADING_WAIT_SECONDS 2.0

/* Queries that take this long are close to what KEDA will wait for. */
#define SLOW_SECONDS 1.0

/* An autoscaler, an exporter and a scrape may together keep the count this far behind. */
#define COUNT_LAG_SECONDS 300.0

#define LONGEST_REFRESH_SECONDS 60.0

double pool_refresh_seconds(const struct pool *pool)
{
    return fmin(pool->model.step_seconds, LONGEST_REFRESH_SECONDS);
}

static bool refuse_while_loading(struct task *task, const struct pool *pool, int64_t now)
{
    if (pool->upkeep.pages_loaded == 0)
        return task_fail(task, FAULT_PROMETHEUS_FAILED, NO_LOCATION,
                         "Prometheus did not answer the first query for the history yet: if this "
                         "lasts, check that it is up, or query a recording rule");
    return task_fail(task, FAULT_LOADING, NO_LOCATION,
                     "%.0f%% of the pool's history has loaded: try again shortly. If this is slow, "
                     "query a recording rule",
                     floor(100 * history_loaded_share(&pool->history, now)));
}

/* Call it with the lock held. It also asks the background threads to try again at once. */
static bool await_history(struct task *task, struct pools *pools, struct pool *pool, int64_t now)
{
    struct pool_upkeep *upkeep = &pool->upkeep;
    size_t failed_loads = upkeep->failed_loads;

    if (!history_is_loaded(&pool->history, now) && !upkeep->busy && upkeep->due > clock_now()) {
        upkeep->due = upkeep->loading_since = clock_now();
        pthread_cond_broadcast(&pools->changed);
    }
    while (!history_is_loaded(&pool->history, now)) {
        if (upkeep->failed_loads != failed_loads)
            return task_fail(task, upkeep->load_problem.code, NO_LOCATION, "%s",
                             upkeep->load_problem.detail);
        if (clock_now() > upkeep->loading_since + LOADING_WAIT_SECONDS)
            return refuse_while_loading(task, pool, now);
        if (!task_poll(task))
            return false;
        pools_wait(pools);
    }
    return true;
}

/* What is known of each step in the window. */
struct peaks {
    bool waits; /* for the history to load */
    struct step_range window, tail;
    struct step_values values;
    struct present present;
};

static struct step_values values_from(const struct peaks *peaks, int64_t step)
{
    return step_values_from(peaks->values, step - peaks->window.first);
}

static double *peak_at(const struct peaks *peaks, int64_t step)
{
    return values_from(peaks, step).peaks;
}

static bool copy_kept_steps(struct task *task, struct pools *pools, struct pool *pool, int64_t now,
                            struct peaks *peaks)
{
    pthread_mutex_lock(&pools->lock);

    bool loaded = peaks->waits ? await_history(task, pools, pool, now)
                               : history_is_loaded(&pool->history, now) ||
                                     task_fail(task, FAULT_LOADING, NO_LOCATION, "still loading");
    peaks->tail = history_tail(&pool->history, now);
    if (loaded)
        history_copy(&pool->history,
                     (struct step_range){.first = peaks->window.first, .end = peaks->tail.first},
                     peaks->values);
    pthread_mutex_unlock(&pools->lock);
    return loaded;
}

/* Keeps what has settled. Returns false if the history has to be read again first. */
static bool keep_tail(const struct query *query, struct pools *pools, struct pool *pool,
                      const struct peaks *peaks)
{
    if (query->reading.incomplete_because || query->reading.newest == 0)
        return true;
    pthread_mutex_lock(&pools->lock);

    /* Time is counted from the newest load, so that data which is merely late is not missed. */
    bool forgot = history_forget_last_gap(&pool->history, query->reading.now);
    struct step_range settled = {
        .first = peaks->tail.first,
        .end = min_i64((query->reading.newest - pool->history.settling_seconds) /
                           pool_step_seconds(pool),
                       peaks->tail.end)};
    if (!forgot)
        history_store(&pool->history, settled, values_from(peaks, settled.first),
                      query->reading.now);
    pthread_mutex_unlock(&pools->lock);
    return !forgot;
}

static bool fetch_peaks(struct query *query, struct pools *pools, struct pool *pool,
                        struct peaks *peaks)
{
    struct task *task = query->session.task;

    peaks->window = history_window(&pool->history, query->reading.now);
    if (!step_values_allocate(&task->arena, peaks->window.end - peaks->window.first,
                              pool_keeps_counts(pool), &peaks->values))
        return false;
    do {
        if (!copy_kept_steps(task, pools, pool, query->reading.now, peaks) ||
            !query_tail(query, peaks->tail, values_from(peaks, peaks->tail.first), &peaks->present))
            return false;
    } while (!keep_tail(query, pools, pool, peaks));
    return true;
}

static bool check_fresh(const struct query *query, const struct peaks *peaks)
{
    const struct pool *pool = query->reading.pool;
    int64_t newest = query->reading.newest, step = peaks->tail.first;

    if (query->reading.incomplete_because &&
        (double)(query->reading.now - newest) > pool->max_age_seconds)
        return prometheus_refuse_partial_data(query->session.task,
                                              query->reading.incomplete_because);
    for (; newest == 0 && step > peaks->window.first; step--)
        newest = isnan(*peak_at(peaks, step - 1)) ? 0 : step * pool_step_seconds(pool);
    if (newest == 0)
        return task_fail(query->session.task, FAULT_NO_DATA, NO_LOCATION,
                         "load_query gave no values for the last %.0f s: check the query",
                         pool->history_seconds);
    return (double)(query->reading.now - newest) <= pool->max_age_seconds ||
           task_fail(query->session.task, FAULT_STALE_DATA, NO_LOCATION,
                     "the newest load is %lld s old, and max_age_seconds is %.0f: check that "
                     "Prometheus still collects it",
                     (long long)(query->reading.now - newest), pool->max_age_seconds);
}

/* Counts that are all unknown, so that the load is taken as it is. */
static double *unknown_counts(struct task *task, size_t steps)
{
    double *counts = arena_alloc(&task->arena, steps, sizeof *counts);

    for (size_t step = 0; counts && step < steps; step++)
        counts[step] = NAN;
    return counts;
}

/* The trace starts at the first step with a value. */
static bool make_input(struct task *task, const struct pool *pool, const struct peaks *peaks,
                       struct input *input)
{
    int64_t first = peaks->window.first, end = peaks->window.end;
    double *present = peak_at(peaks, end - 1);

    /* A value with no window is as good as any other, and one with a window is only a floor. */
    if (!isnan(*present) || query_lookahead_seconds(pool) == 0)
        *present = fmax(*present, peaks->present.load);
    while (first < end && isnan(*peak_at(peaks, first)))
        first++;
    if (first == end)
        return task_fail(task, FAULT_NO_DATA, NO_LOCATION,
                         "load_query has given values for less than its own window, so they are "
                         "still too low: try again shortly");

    struct step_values values = values_from(peaks, first);
    size_t steps = (size_t)(end - first);
    /* A step that is filled in says nothing about whether the fleet was full. */
    for (size_t step = 0; values.ready && step < steps; step++)
        values.ready[step] = isnan(values.peaks[step]) ? NAN : values.ready[step];

    size_t filled = grid_fill_gaps(values.peaks, steps);
    if (filled > 0)
        task_warn(task, "filled", filled,
                  arena_printf(&task->arena, "filled %zu missing step%s with the larger neighbour",
                               filled, plural(filled)));
    *present = fmax(*present, peaks->present.load);
    *input =
        (struct input){.parameters = pool->model,
                       .zone = pool->zone,
                       .trace = {.load = values.peaks,
                                 .steps = steps,
                                 .step_seconds = pool->model.step_seconds,
                                 .dated = true,
                                 .start = first * pool_step_seconds(pool) * 1000},
                       .open_steps = (size_t)(end - peaks->tail.first),
                       .ready_servers = values.ready ? values.ready : unknown_counts(task, steps),
                       .ready_lag_steps = values.ready ? query_ready_lag_steps(pool) : 0,
                       .lag_steps = (size_t)ceil(COUNT_LAG_SECONDS / pool->model.step_seconds)};
    return task_ok(task);
}

/*
 * The present count may already hold this step's change, so a limit on the rate is also measured
 * from the count when the step began. If the fleet has since gone past the limit, it may stay
 * there.
 */
static void add_counts(const struct present *present, struct input *input)
{
    struct parameters *given = &input->parameters;
    double at_start = present->count_at_start;

    if (!present->wants_count)
        return;
    given->given |= PARAMETER_BIT(current_servers);
    given->current_servers = present->count;
    if (!present->wants_count_at_start)
        return;
    if (parameters_has(given, max_scale_up))
        at_start = fmax(at_start, present->count - given->max_scale_up);
    if (parameters_has(given, max_scale_down))
        at_start = fmin(at_start, present->count + given->max_scale_down);
    input->earlier_servers_plus_1[1] = (int32_t)at_start + 1;
}

static bool add_what_ran(struct query *query, struct input *input)
{
    struct task *task = query->session.task;
    struct trace *trace = &input->trace;

    trace->steps--; /* the present step is not over */
    if (!query->reading.pool->current_servers_query || trace->steps == 0)
        return true;

    int64_t first = trace->start / 1000 / pool_step_seconds(query->reading.pool);
    struct step_range steps = {.first = first, .end = first + (int64_t)trace->steps};
    double *counts = arena_alloc(&task->arena, trace->steps, sizeof *counts);
    if (!counts || !query_counts(query, steps, counts))
        return false;

    size_t filled = grid_fill_gaps(counts, trace->steps);
    if (filled > 0)
        task_warn(task, "count_missing", filled,
                  arena_printf(&task->arena, "current_servers_query has no value in %zu step%s: %s",
                               filled, plural(filled),
                               isnan(*counts) ? "what really ran is left out"
                                              : "each took the larger neighbour"));
    if (!isnan(*counts)) {
        input->parameters.observed_servers =
            (struct number_list){.values = counts, .count = trace->steps};
        input->parameters.given |= PARAMETER_BIT(observed_servers);
    }
    return true;
}

static bool observe(struct query *query, struct pools *pools, struct pool *pool,
                    enum observation_purpose purpose, struct input *input)
{
    struct peaks peaks = {
        .waits = purpose != FOR_REFRESH,
        .present = {.wants_count = pool->current_servers_query &&
                                   (purpose == FOR_RECOMMENDATION || purpose == FOR_REFRESH),
                    .wants_count_at_start = parameters_has(&pool->model, max_scale_up) ||
                                            parameters_has(&pool->model, max_scale_down)}};

    if (!fetch_peaks(query, pools, pool, &peaks) || !check_fresh(query, &peaks) ||
        !make_input(query->session.task, pool, &peaks, input))
        return false;
    add_counts(&peaks.present, input);
    if (purpose != FOR_BACKTEST)
        return true;
    return add_what_ran(query, input) &&
           (!query->reading.incomplete_because ||
            prometheus_refuse_partial_data(query->session.task, query->reading.incomplete_because));
}

bool pool_observe(struct task *task, struct pools *pools, struct pool *pool,
                  enum observation_purpose purpose, struct observation *observation)
{
    struct query query = query_begin(task, pools, pool, (int64_t)clock_wall_time());
    bool observed = observe(&query, pools, pool, purpose, &observation->input);

    query_end(&query);
    observation->incomplete_because = query.reading.incomplete_because;
    observation->step = query.reading.now / pool_step_seconds(pool);
    if (observed && purpose != FOR_BACKTEST && query.seconds > SLOW_SECONDS)
        task_warn(
            task, "slow_query", 1,
            arena_printf(&task->arena,
                         "Prometheus took %.1f s, and KEDA waits only 3: query a recording rule",
                         query.seconds));
    query_blame_source(task);
    return task_ok(task);
}

/* Missing data can only hide load. So a rise above every count that we know of is still right. */
static bool check_is_rise(struct task *task, const struct pool *pool,
                          const struct observation *observation, int32_t servers)
{
    const struct parameters *given = &observation->input.parameters;
    bool knows_count = parameters_has(given, current_servers) || pool->status.time > 0;

    return (knows_count && servers > given->current_servers && servers > pool->status.servers) ||
           prometheus_refuse_partial_data(task, observation->incomplete_because);
}

bool pool_recommend(struct task *task, struct pools *pools, struct pool *pool,
                    const struct observation *observation, struct api_reply *reply)
{
    struct api_request request = {.operation = &recommend_operation};
    struct input input = observation->input;
    bool has_count = parameters_has(&input.parameters, current_servers);
    struct advice *advice = has_count ? &pool->with_count : &pool->without_count;
    struct pool_checkpoint *checkpoint =
        input.parameters.load_type == LOAD_SERVED ? &pool->as_served : &pool->as_offered;

    pthread_mutex_lock(&pools->lock);
    int32_t base = advice_base(advice, observation->step,
                               has_count ? (int32_t)input.parameters.current_servers : -1);
    pthread_mutex_unlock(&pools->lock);

    input.earlier_servers_plus_1[0] = base + 1;
    *reply = (struct api_reply){0};
    input.checkpoint = &checkpoint->state;
    pthread_mutex_lock(&checkpoint->lock);

    bool answered = api_answer_input(task, &request, &input, reply);
    pools->checkpoints.replayed_steps += answered ? checkpoint->state.replayed_steps : 0;
    pthread_mutex_unlock(&checkpoint->lock);
    if (!answered)
        return false;

    const rs_recommendation *recommendation = reply->result;
    pthread_mutex_lock(&pools->lock);
    if (observation->incomplete_because &&
        !check_is_rise(task, pool, observation, recommendation->servers)) {
        pool->status.problem = fault_note_of(&task->fault);
    } else if (observation->step != pool->status.step - 1) { /* or it would undo a later poll */
        pool->status = (struct pool_status){.servers = recommendation->servers,
                                            .needed_servers = recommendation->needed,
                                            .step = observation->step,
                                            .time = clock_wall_time()};
        advice_record(advice, observation->step, (int64_t)input.lag_steps, base,
                      recommendation->servers);
    }
    pthread_mutex_unlock(&pools->lock);
    return task_ok(task);
}

void pool_note_failure(struct task *task, struct pools *pools, struct pool *pool)
{
    task_record_failure(task);
    if (task->fault.code == FAULT_CANCELLED || task->fault.code == FAULT_LOADING)
        return; /* nothing is wrong with the pool */
    pthread_mutex_lock(&pools->lock);
    pool->status.problem = fault_note_of(&task->fault);
    pthread_mutex_unlock(&pools->lock);
}
