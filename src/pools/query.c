/* A range query sees only the instants that it asks for. So we ask for several in each step. */
#include "pools/query.h"

#include <math.h>

#include "base/clock.h"
#include "base/minmax.h"
#include "pools/edges.h"
#include "pools/points.h"

enum { MAX_POINTS = 11000 }; /* Prometheus's limit for one query */

/* The points that a window may add to a range, so that some are left for the steps. */
enum { MOST_MARGIN_POINTS = 1000 };

/* A counter's rate is low in the point where its samples stop, and in the one where they resume. */
enum { COUNTER_WINDOW_POINTS = 2 };

/* Load that went missing with its samples is made up for this long. Smaller falls are followed. */
enum { LOST_LOAD_SECONDS = LATE_SAMPLE_SECONDS };
#define NOTABLE_FALL 0.03

/* A real boot may take this many times boot_seconds. */
#define SLOWEST_BOOTS 2.0

struct query query_begin(struct task *task, struct pools *pools, const struct pool *pool,
                         int64_t now)
{
    return (struct query){.session = {.task = task,
                                      .prometheus = &pools->prometheus,
                                      .headers = pool->headers,
                                      .query_parameters = pool->query_parameters},
                          .reading = {.task = task, .pool = pool, .now = now}};
}

void query_end(struct query *query)
{
    prometheus_session_end(&query->session);
}

static int64_t sample_of(const struct pool *pool)
{
    return (int64_t)pool->sample_seconds;
}

static int64_t points_for(const struct pool *pool, double seconds)
{
    return min_i64((int64_t)ceil(seconds / pool->sample_seconds), MOST_MARGIN_POINTS);
}

/* One point more than the query's window, so that a dip has always ended. */
static int64_t window_points(const struct pool *pool)
{
    if (pool->model.counter)
        return COUNTER_WINDOW_POINTS;
    return pool->window_seconds > 0 ? points_for(pool, pool->window_seconds) + 1 : 0;
}

/* A rate needs the value before it, and a run of repeats must be seen whole. */
static int64_t repeat_points(const struct pool *pool)
{
    return pool->model.counter ? points_for(pool, LOOKBACK_SECONDS) + 3 : 0;
}

int64_t query_lookahead_seconds(const struct pool *pool)
{
    return (window_points(pool) + repeat_points(pool)) * sample_of(pool);
}

static int64_t load_points_before(const struct pool *pool)
{
    return WINDOWS_LOOKED_BACK * window_points(pool) + repeat_points(pool);
}

size_t query_ready_lag_steps(const struct pool *pool)
{
    double seconds = SLOWEST_BOOTS * pool->model.boot_seconds +
                     (double)window_points(pool) * pool->sample_seconds;

    return (size_t)ceil(seconds / pool->model.step_seconds);
}

size_t query_max_steps(const struct pool *pool)
{
    int64_t margins = load_points_before(pool) + query_lookahead_seconds(pool) / sample_of(pool);

    return (size_t)((MAX_POINTS - 1 - margins) * sample_of(pool) / pool_step_seconds(pool));
}

/* Both ends are multiples of the sample time, which lets Mimir and Thanos cache the reply. */
static struct prometheus_call range_call(const struct query *query, const char *promql,
                                         struct step_range steps, int64_t points_before,
                                         int64_t seconds_after)
{
    int64_t step = pool_step_seconds(query->reading.pool), sample = sample_of(query->reading.pool);

    return (struct prometheus_call){
        .query = {.promql = promql,
                  .start = steps.first * step - points_before * sample,
                  .end = min_i64(steps.end * step - sample + seconds_after,
                                 query->reading.now / sample * sample),
                  .step = sample}};
}

static struct prometheus_call instant_call(const char *promql, int64_t time)
{
    return (struct prometheus_call){.query = {.promql = promql, .start = time, .end = time}};
}

static bool send_all(struct query *query, struct prometheus_call *calls, size_t count)
{
    double started = clock_now();
    bool sent = prometheus_send(&query->session, calls, count);

    query->seconds += clock_now() - started;
    for (size_t i = 0; i < count; i++)
        query->reply_bytes += calls[i].reply.length;
    return sent;
}

/* Writes the highest of each step's points. */
static void take_peaks(const struct pool *pool, struct prometheus_query range, const double *points,
                       struct step_range steps, double *peaks)
{
    int64_t step = pool_step_seconds(pool);

    for (int64_t i = 0; i < steps.end - steps.first; i++)
        peaks[i] = NAN;
    for (size_t point = 0; point < points_in(range); point++) {
        int64_t time = range.start + (int64_t)point * range.step;

        if (time >= steps.first * step && time < steps.end * step)
            peaks[time / step - steps.first] =
                fmax(peaks[time / step - steps.first], points[point]);
    }
}

/*
 * Gives the most servers that can have carried each point's load. Too few would make a full fleet
 * seem to carry more than it can, and so hide its ceiling. Booting servers therefore count, and so
 * do stopped ones while the rate's window still holds them. It runs backwards to work in place.
 */
static void turn_counts_into_ready(const struct pool *pool, double *counts, size_t points)
{
    size_t window = pool->model.counter ? 1 : (size_t)points_for(pool, pool->window_seconds);

    for (size_t point = points; point-- > window;) {
        double total = 0;

        for (size_t age = 0; age <= window; age++)
            total += counts[point - age];
        if (total / (double)(window + 1) > counts[point])
            counts[point] = total / (double)(window + 1);
    }
}

/* Lists the calls for some steps, and returns how many there are. The first is for the load. */
static size_t list_calls(const struct query *query, struct step_range steps,
                         struct prometheus_call *calls)
{
    const struct pool *pool = query->reading.pool;

    calls[0] = range_call(query, pool->load_query, steps, load_points_before(pool),
                          query_lookahead_seconds(pool));
    if (!pool_keeps_counts(pool))
        return 1;
    calls[1] = range_call(query, pool->current_servers_query, steps, window_points(pool), 0);
    return 2;
}

/* Reads their replies. Returns the load's points as Prometheus gave them, or NULL. */
static const double *read_steps(struct query *query, struct prometheus_call *calls,
                                struct step_range steps, struct step_values values)
{
    const struct pool *pool = query->reading.pool;
    size_t points = points_in(calls[0].query);
    const double *load = points_of_load(&query->reading, &calls[0]);
    double *trusted = arena_alloc(&query->reading.task->arena, points, sizeof *trusted);

    if (!load || !trusted)
        return NULL;
    edges_fill_dips(load, points, (size_t)window_points(pool), trusted);
    take_peaks(pool, calls[0].query, trusted, steps, values.peaks);
    if (!values.ready)
        return load;

    double *counts = points_of_count(&query->reading, &calls[1]);
    if (!counts)
        return NULL;
    turn_counts_into_ready(pool, counts, points_in(calls[1].query));
    take_peaks(pool, calls[1].query, counts, steps, values.ready);
    return load;
}

bool query_steps(struct query *query, struct step_range steps, struct step_values values)
{
    struct prometheus_call calls[PROMETHEUS_MOST_CALLS];

    return send_all(query, calls, list_calls(query, steps, calls)) &&
           read_steps(query, calls, steps, values);
}

/* If the load has fallen lately, asks whether samples went missing with it, and adds that back. */
static bool add_lost_load(struct query *query, struct prometheus_query range, const double *load,
                          double *present)
{
    const struct pool *pool = query->reading.pool;
    size_t all = points_in(range), usual = (size_t)window_points(pool);
    size_t points = min_size(all, usual + (size_t)points_for(pool, LOST_LOAD_SECONDS));
    double highest = 0, last = load[all - 1];

    load += all - points;
    for (size_t point = 0; point < points; point++)
        highest = fmax(highest, load[point]);
    if (!pool->samples_query || !(last < highest * (1 - NOTABLE_FALL)))
        return true;

    struct prometheus_call call = {.query = range, .is_optional = true};
    call.query.promql = pool->samples_query;
    call.query.start = range.end - (int64_t)(points - 1) * range.step;
    if (!send_all(query, &call, 1) || call.reply.length == 0)
        return task_ok(query->reading.task);

    const double *samples = points_of_count(&query->reading, &call);
    double lost = samples ? edges_lost_load(load, samples, points, usual) : 0;
    if (lost > NOTABLE_FALL * highest) {
        *present = fmax(*present, last + lost);
        task_warn(query->reading.task, "samples_missing", 1,
                  "the load fell just as some of its series stopped, so that fall is not followed "
                  "yet: check that every target is scraped");
    }
    return samples != NULL;
}

bool query_tail(struct query *query, struct step_range steps, struct step_values values,
                struct present *present)
{
    struct reading *reading = &query->reading;
    const struct pool *pool = reading->pool;
    struct prometheus_call calls[PROMETHEUS_MOST_CALLS];
    size_t first = list_calls(query, steps, calls), count = first;

    /* Some servers round a range's end down, so the present has a query of its own. */
    calls[count++] = instant_call(pool->load_query, reading->now);
    if (present->wants_count)
        calls[count++] = instant_call(pool->current_servers_query, reading->now);
    if (present->wants_count && present->wants_count_at_start)
        calls[count++] =
            instant_call(pool->current_servers_query, (steps.end - 1) * pool_step_seconds(pool));

    const double *load =
        send_all(query, calls, count) ? read_steps(query, calls, steps, values) : NULL;
    /* One value of a counter gives no rate, but asking still shows whether the series are clear. */
    const double *now = load ? points_of_load(reading, &calls[first]) : NULL;
    if (!now)
        return false;

    /* A value that is not trusted can only be too low, so it may still raise the count. */
    take_peaks(pool, calls[0].query, load,
               (struct step_range){.first = steps.end - 1, .end = steps.end}, &present->load);
    present->load = fmax(present->load, *now);
    return add_lost_load(query, calls[0].query, load, &present->load) &&
           (count <= first + 1 ||
            points_read_one_count(reading, &calls[first + 1], &present->count)) &&
           (count <= first + 2 ||
            points_read_one_count(reading, &calls[first + 2], &present->count_at_start));
}

/* A step's count is the one at its end, by when the autoscaler has acted on its load. */
bool query_counts(struct query *query, struct step_range steps, double *counts)
{
    const struct pool *pool = query->reading.pool;
    int64_t step = pool_step_seconds(pool);

    for (int64_t first = steps.first; first < steps.end; first += MAX_POINTS) {
        struct prometheus_call call = {
            .query = {.promql = pool->current_servers_query,
                      .start = (first + 1) * step,
                      .end = min_i64(first + MAX_POINTS, steps.end) * step,
                      .step = step}};
        const double *page =
            send_all(query, &call, 1) ? points_of_count(&query->reading, &call) : NULL;

        if (!page)
            return false;
        memcpy(counts + (first - steps.first), page, points_in(call.query) * sizeof *counts);
    }
    return true;
}

void query_blame_source(struct task *task)
{
    task_record_failure(task);
    if (task->fault.code != FAULT_NONE && fault_kinds[task->fault.code].status < 500) {
        task->fault.code = FAULT_PROMETHEUS_FAILED;
        fault_prefix(&task->fault, "the pool's data cannot be used");
    }
}
