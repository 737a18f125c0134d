#include "trace/grid/companion.h"

#include "base/minmax.h"
#include "trace/grid/spacing.h"

/* This is further than any boot or ramp reaches in practice, and it bounds the memory. */
enum { MOST_STEPS_AHEAD = 100000 };

bool companion_prepare(struct task *task, struct companion *companion)
{
    struct recording *recording = &companion->recording;
    size_t kept_series = 0, empty = 0;

    for (size_t s = 0; s < recording->series_count; s++) {
        struct series *series = &recording->series[s];
        struct sample *samples = series_samples(series);
        size_t kept = 0;

        series_sort(series);
        for (size_t i = 0; i < series_length(series); i++)
            if (!isnan(samples[i].value))
                samples[kept++] = samples[i];
        empty += kept > 0 ? series_length(series) - kept : 0;
        series->samples.length = kept * sizeof *samples;
        if (kept > 0)
            recording->series[kept_series++] = *series;
    }
    recording->series_count = kept_series;
    if (empty > 0 && !companion->shares_file)
        task_warn(task, "extended", empty,
                  arena_printf(&task->arena,
                               "%s has %zu empty value%s, for which a neighbour was used",
                               companion->name, empty, plural(empty)));
    return kept_series > 0 ||
           task_fail(task, FAULT_INVALID_TRACE, IN_FIELD(companion->name),
                     "there are no values for %s: check its file and column", companion->name);
}

static int64_t longest_interval(const struct series *series)
{
    int64_t longest = 0;

    for (size_t i = 1; i < series_length(series); i++)
        longest =
            max_i64(longest, series_samples(series)[i].time - series_samples(series)[i - 1].time);
    return longest;
}

/* A file may miss the load's ends by as long as it ever goes without a value. */
static bool check_coverage(struct task *task, const struct companion *companion, int64_t start,
                           int64_t last_step)
{
    const struct recording *recording = &companion->recording;
    const struct series *series = recording->series;
    struct sample first = *series_samples(series), last = series_last(series);
    int64_t slack = longest_interval(series);

    if (first.time - slack > start || (slack > 0 && last.time + slack < start))
        return task_fail(task, FAULT_INVALID_TRACE, IN_FIELD(companion->name),
                         "%s runs from %s to %s, but the load starts at %s: export the same period",
                         companion->name, recording_describe(task, recording, first),
                         recording_describe(task, recording, last),
                         recording_describe(task, recording, (struct sample){.time = start}));
    if (first.time > start || (slack > 0 && last.time + slack < last_step))
        task_warn(task, "extended", 1,
                  arena_printf(&task->arena,
                               "%s runs only from %s to %s, and its nearest value was used beyond",
                               companion->name, recording_describe(task, recording, first),
                               recording_describe(task, recording, last)));
    return true;
}

/* Walks through a series in time order. Before its first value, that value holds. */
struct cursor {
    const struct sample *at, *last;
    struct spacing snap; /* jitter is removed as it was from the load, if the step is above 0 */
};

static struct cursor cursor_begin(const struct series *series)
{
    return (struct cursor){.at = series_samples(series),
                           .last = series_samples(series) + series_length(series) - 1};
}

static int64_t next_change(const struct cursor *cursor)
{
    struct spacing snap = cursor->snap;

    if (cursor->at == cursor->last)
        return INT64_MAX;
    return snap.step > 0 ? snap.origin + spacing_slot(snap, cursor->at[1].time) * snap.step
                         : cursor->at[1].time;
}

static double value_at(struct cursor *cursor, int64_t time)
{
    while (next_change(cursor) <= time)
        cursor->at++;
    return cursor->at->value;
}

static double summarise(struct cursor *cursor, enum step_summary summary, int64_t start,
                        int64_t end)
{
    double result = value_at(cursor, start);

    for (int64_t change; (change = next_change(cursor)) < end;) {
        double before = cursor->at->value, value = value_at(cursor, change);

        if (summary == STEP_MEAN)
            result += (value - before) * ((double)(end - change) / (double)(end - start));
        else
            result = summary == STEP_HIGHEST ? fmax(result, value) : fmin(result, value);
    }
    return result;
}

size_t companion_steps(const struct companion *companion, const struct trace *trace)
{
    const struct series *series = companion->recording.series;
    double steps = (double)series_length(series);

    if (!companion->looks_ahead)
        return trace->steps;
    if (companion->recording.timeline != UNTIMED)
        steps = trace->step_seconds > 0 ? (double)(series_last(series).time - trace->start) /
                                                  (trace->step_seconds * 1000) +
                                              1
                                        : 0;
    return (size_t)clamp_f64(steps, (double)trace->steps, (double)trace->steps + MOST_STEPS_AHEAD);
}

static bool check_timeline(struct task *task, const struct companion *companion,
                           const struct trace *trace)
{
    const struct recording *recording = &companion->recording;
    size_t count = series_length(recording->series);

    if (companion->shares_file)
        return true;
    if (recording->timeline == UNTIMED)
        return count == trace->steps || (companion->looks_ahead && count > trace->steps) ||
               task_fail(
                   task, FAULT_INVALID_TRACE, IN_FIELD(companion->name),
                   "%s has %zu values and no times, but the load has %zu steps: give it times",
                   companion->name, count, trace->steps);
    if ((recording->timeline == DATED) != trace->dated ||
        (trace->step_seconds == 0 && trace->steps > 1))
        return task_fail(task, FAULT_INVALID_TRACE, IN_FIELD(companion->name),
                         "%s and the load cannot be lined up: give both dates. For a load with "
                         "none, set start and step_seconds",
                         companion->name);
    return check_coverage(task, companion, trace->start,
                          trace->start +
                              llround((double)(trace->steps - 1) * trace->step_seconds * 1000));
}

double *companion_align(struct task *task, const struct companion *companion,
                        const struct trace *trace)
{
    const struct recording *recording = &companion->recording;
    bool timed = recording->timeline != UNTIMED;
    double step_ms = timed ? trace->step_seconds * 1000 : UNTIMED_SPACING;
    int64_t origin = timed || companion->shares_file ? trace->start : 0;
    size_t steps = companion_steps(companion, trace);
    double *values = arena_alloc(&task->arena, steps, sizeof *values);

    if (!values || !check_timeline(task, companion, trace))
        return NULL;
    for (size_t s = 0; s < recording->series_count && task_poll(task); s++) {
        const struct series *series = &recording->series[s];
        struct cursor cursor = cursor_begin(series);
        int64_t slack = trace->sample_ms / 2;

        cursor.snap = (struct spacing){.origin = origin,
                                       .step = companion->shares_file ? trace->sample_ms : 0};
        for (size_t step = 0; step < steps; step++) {
            int64_t start = origin + llround((double)step * step_ms);
            int64_t end = max_i64(origin + llround((double)(step + 1) * step_ms), start + 1);
            double value = summarise(&cursor, companion->summary, start, end);

            /* As with the load, one of several series adds nothing outside its own life. */
            if (companion->adds_up && recording->series_count > 1 &&
                (series_samples(series)->time + slack >= end ||
                 series_last(series).time + slack < start))
                value = 0;
            if (s > 0)
                value = companion->adds_up ? values[step] + value : fmax(values[step], value);
            values[step] = value;
        }
    }
    return task_ok(task) ? values : NULL;
}

/* The only series, or else the one with the same name. */
static const struct series *partner_of(const struct recording *recording, const struct series *load)
{
    for (size_t s = 0; s < recording->series_count; s++)
        if (recording->series_count == 1 || strcmp(recording->series[s].name, load->name) == 0)
            return &recording->series[s];
    return NULL;
}

bool companion_multiply(struct task *task, const struct companion *companion,
                        struct recording *load)
{
    for (struct series *series = load->series; series && series < load->series + load->series_count;
         series++) {
        const struct series *partner = partner_of(&companion->recording, series);

        if (!partner || companion->recording.timeline != load->timeline)
            return task_fail(
                task, FAULT_INVALID_TRACE, IN_FIELD("load_per_server"),
                "no count of servers goes with series '%.100s': give one with the same "
                "name and kind of times",
                series->name);

        struct cursor cursor = cursor_begin(partner);
        series_sort(series);
        for (size_t i = 0; i < series_length(series); i++)
            series_samples(series)[i].value *= value_at(&cursor, series_samples(series)[i].time);
    }
    return true;
}
