#include "pools/points.h"

#include <math.h>
#include <rightsize/problem.h>

#include "base/minmax.h"
#include "pools/edges.h"
#include "trace/export/export.h"
#include "trace/grid/counter.h"

/* A series that stopped this recently may only be late. */
enum { LATE_SERIES_SECONDS = 300 };

size_t points_in(struct prometheus_query range)
{
    return range.step > 0 ? (size_t)((range.end - range.start) / range.step) + 1 : 1;
}

/* The point that a sample belongs to, or SIZE_MAX if it is outside the range. */
static size_t point_of(struct prometheus_query range, struct sample sample)
{
    double point =
        range.step > 0
            ? round(((double)sample.time / 1000 - (double)range.start) / (double)range.step)
            : 0;

    return point >= 0 && point < (double)points_in(range) ? (size_t)point : SIZE_MAX;
}

/* Adds a series to the totals, and returns the last point that it has, or SIZE_MAX. */
static size_t add_series(const struct pool *pool, const struct series *series,
                         struct prometheus_query range, double *totals)
{
    /* A value that is negative, or that no fleet could carry, is a glitch and counts as missing. */
    double largest = RS_MAX_SERVERS * pool->model.server_capacity;
    size_t last = SIZE_MAX;

    for (size_t i = 0; i < series_length(series); i++) {
        struct sample sample = series_samples(series)[i];
        size_t point = point_of(range, sample);

        if (point == SIZE_MAX || !(sample.value >= 0 && sample.value <= largest))
            continue;
        if (pool->model.combine == COMBINE_SUM && !isnan(totals[point]))
            totals[point] += sample.value;
        else
            totals[point] = fmax(totals[point], sample.value);
        last = point;
    }
    return last;
}

/*
 * After a series has just stopped, the total is kept from falling. If the series was replaced, as
 * in a rollout, the total has not fallen and this changes nothing.
 */
static void cover_late_series(const bool *series_stops, size_t points, double *totals)
{
    double floor = 0;

    for (size_t point = 0; point < points; point++) {
        if (!isnan(totals[point]))
            totals[point] = fmax(totals[point], floor);
        if (series_stops[point])
            floor = totals[point];
    }
}

static bool read_reply(struct reading *reading, struct prometheus_call *call,
                       struct recording *recording)
{
    struct trace_options options = {0};

    *recording = (struct recording){0};

    bool read = export_read(reading->task, buffer_contents(&call->reply), &options, recording) ||
                export_refuse_unknown(reading->task);
    if (recording->incomplete_because)
        reading->incomplete_because = recording->incomplete_because;
    buffer_free(&call->reply);
    return read;
}

static double *unknown_points(struct task *task, size_t points)
{
    double *values = arena_alloc(&task->arena, points, sizeof *values);

    for (size_t point = 0; values && point < points; point++)
        values[point] = NAN;
    return values;
}

/* A series adds nothing where it has no value. */
double *points_of_load(struct reading *reading, struct prometheus_call *call)
{
    const struct parameters *model = &reading->pool->model;
    struct prometheus_query range = call->query;
    struct trace_options options = {.combine = model->combine};
    struct task *task = reading->task;
    size_t points = points_in(range);
    double *totals = unknown_points(task, points);
    bool *series_stops = arena_alloc(&task->arena, points, sizeof *series_stops);
    struct recording recording;

    if (!totals || !series_stops || !read_reply(reading, call, &recording))
        return NULL;
    if (model->series &&
        !recording_keep_matches(&recording, model->series, model->combine == COMBINE_NONE))
        recording_free(&recording);
    /* Series that follow one another are one that was relabelled. Those that run now are not. */
    if (range.step == 0 && recording.sample_count > 0 &&
        !recording_select(task, &recording, &options))
        return NULL;

    memset(series_stops, 0, points * sizeof *series_stops);
    for (size_t i = 0; i < recording.series_count; i++) {
        if (model->counter) {
            counter_to_rate(&recording.series[i]);
            edges_bridge_repeats(&recording.series[i]);
        }

        size_t last = add_series(reading->pool, &recording.series[i], range, totals);
        if (last == SIZE_MAX)
            continue;

        int64_t time = range.start + (int64_t)last * range.step;
        series_stops[last] = time >= reading->now - LATE_SERIES_SECONDS;
        reading->newest = max_i64(reading->newest, time);
    }
    cover_late_series(series_stops, points, totals);
    recording_free(&recording);
    return totals;
}

static double as_count(double value)
{
    return value >= 0 && value <= RS_MAX_SERVERS ? round(value) : NAN;
}

double *points_of_count(struct reading *reading, struct prometheus_call *call)
{
    double *counts = unknown_points(reading->task, points_in(call->query));
    struct recording recording;

    if (!counts || !read_reply(reading, call, &recording))
        return NULL;
    for (size_t s = 0; s < recording.series_count; s++) {
        const struct series *series = &recording.series[s];

        for (size_t i = 0; i < series_length(series); i++) {
            size_t point = point_of(call->query, series_samples(series)[i]);

            if (point != SIZE_MAX)
                counts[point] = fmax(counts[point], as_count(series_samples(series)[i].value));
        }
    }
    recording_free(&recording);
    return counts;
}

bool points_read_one_count(struct reading *reading, struct prometheus_call *call, double *count)
{
    struct recording recording;

    if (!read_reply(reading, call, &recording))
        return false;
    *count = recording.series_count == 1 && recording.sample_count == 1
                 ? as_count(series_samples(recording.series)->value)
                 : NAN;
    return !isnan(*count) || task_fail(reading->task, FAULT_NO_DATA, NO_LOCATION,
                                       "current_servers_query gave %zu series and no count: make "
                                       "it give one number, at least 0",
                                       recording.series_count);
}
