#include "trace/grid/spacing.h"

#include "base/minmax.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_PROBES = 4096, LONGEST_SCRAPE_MS = 10000 };

static int compare(const void *a, const void *b)
{
    int64_t first = *(const int64_t *)a, second = *(const int64_t *)b;

    return (first > second) - (first < second);
}

int64_t spacing_slot(struct spacing spacing, int64_t time)
{
    if (spacing.step == 0)
        return 0;

    int64_t shifted = time - spacing.origin + (spacing.binned ? 0 : (spacing.step - 1) / 2);
    return shifted / spacing.step - (shifted % spacing.step < 0);
}

/* Jitter keeps an interval near a whole number of steps. Half of all random intervals are not. */
bool spacing_is_irregular(struct spacing spacing, const struct recording *recording)
{
    size_t seen = 0, odd = 0;

    for (size_t s = 0; spacing.step > 0 && s < recording->series_count; s++) {
        const struct sample *samples = series_samples(&recording->series[s]);

        for (size_t i = 1; i < series_length(&recording->series[s]) && seen < MAX_PROBES; i++) {
            double steps = (double)(samples[i].time - samples[i - 1].time) / (double)spacing.step;

            seen += steps > 0;
            odd += fabs(steps - round(steps)) > 0.25;
        }
    }
    return odd >= 3 && 10 * odd >= 3 * seen;
}

/* Collects the intervals between neighbouring samples, in short runs from all over the trace. */
static size_t probe_intervals(const struct recording *recording, int64_t *intervals)
{
    const size_t run_length = 64;
    size_t stride = recording->sample_count / (MAX_PROBES / 2) + 1, count = 0, i = 1;

    for (size_t s = 0; s < recording->series_count; s++) {
        const struct sample *samples = series_samples(&recording->series[s]);

        for (; i < series_length(&recording->series[s]) && count < MAX_PROBES; i++) {
            if (samples[i].time == samples[i - 1].time)
                continue;
            intervals[count++] = samples[i].time - samples[i - 1].time;
            if (count % run_length == 0)
                i += run_length * (stride - 1);
        }
        /* What is left of a skip carries over into the next series. */
        i -= min_size(max_size(series_length(&recording->series[s]), 1), i) - 1;
    }
    qsort(intervals, count, sizeof *intervals, compare);
    return count;
}

/* The mean step, where an interval that spans a short gap counts as several. */
static double refine(const int64_t *intervals, size_t count, double step)
{
    double time = 0, steps = 0;

    for (size_t i = 0; i < count && (double)intervals[i] < 4.5 * step; i++) {
        time += (double)intervals[i];
        steps += round((double)intervals[i] / step);
    }
    return steps > 0 ? time / steps : step;
}

/* The roundest step that the jitter leaves room for. */
static int64_t round_step(double step, double tolerance)
{
    static const double units[] = {86400000, 3600000, 300000, 60000, 15000, 5000, 1000, 100, 10};

    for (size_t i = 0; i < ARRAY_LENGTH(units); i++) {
        double rounded = round(step / units[i]) * units[i];
        if (rounded > 0 && fabs(rounded - step) <= tolerance)
            return (int64_t)rounded;
    }
    return llround(fmax(step, 1));
}

static int64_t infer_step(const int64_t *intervals, size_t count)
{
    /*
     * Use a low quantile, because there may be many gaps, but one stray sample must not set the
     * step.
     */
    int64_t low = intervals[count / 4], median = intervals[count / 2];
    size_t regular = 0;

    for (size_t i = 0; i < count; i++)
        regular += intervals[i] % low == 0;
    if (4 * regular > 3 * count)
        return low;

    double step = (double)(median < 2 * low ? median : low);
    step = refine(intervals, count, refine(intervals, count, step));

    double jitter = fabs((double)low - step) + fabs((double)median - step);
    return round_step(step, fmin(0.1 * step, 0.01 * step + 4 * jitter / sqrt((double)count)));
}

/* The first sample may itself be early or late, so the origin comes from the samples after it. */
static int64_t infer_origin(const struct series *series, struct spacing spacing, int64_t *offsets)
{
    const size_t nearby = 64;
    size_t count = series_length(series) < nearby ? series_length(series) : nearby;

    for (size_t i = 0; i < count; i++) {
        int64_t time = series_samples(series)[i].time;
        offsets[i] = time - spacing.origin - spacing_slot(spacing, time) * spacing.step;
    }
    qsort(offsets, count, sizeof *offsets, compare);

    /* If the first sample is within the usual jitter, its own time is the clearest start. */
    bool typical = offsets[count / 4] <= 0 && offsets[count - 1 - count / 4] >= 0;
    return spacing.origin + (typical ? 0 : offsets[count / 2]);
}

/*
 * Where most series have one sample, as builds do, the spacing is that of the series themselves.
 * Samples within ten seconds are one scrape of them all. Returns 0 if this does not apply.
 */
static size_t probe_across_series(const struct recording *recording, int64_t *intervals)
{
    size_t lone = 0, count = 0;

    _Static_assert((int)MAX_SERIES <= (int)MAX_PROBES, "there is room for each series");
    for (size_t s = 0; s < recording->series_count; s++) {
        intervals[s] = series_samples(&recording->series[s])->time;
        lone += series_last(&recording->series[s]).time == intervals[s];
    }
    qsort(intervals, recording->series_count, sizeof *intervals, compare);
    if (2 * lone <= recording->series_count ||
        intervals[recording->series_count - 1] - intervals[0] < LONGEST_SCRAPE_MS)
        return 0;
    for (size_t s = 1; s < recording->series_count; s++)
        if (intervals[s] > intervals[s - 1])
            intervals[count++] = intervals[s] - intervals[s - 1];
    qsort(intervals, count, sizeof *intervals, compare);
    return count;
}

bool spacing_infer(struct task *task, const struct recording *recording, struct spacing *spacing)
{
    int64_t *scratch = arena_alloc(&task->arena, MAX_PROBES, sizeof *scratch);
    const struct series *earliest = recording->series;

    if (!scratch)
        return false;
    for (size_t s = 1; s < recording->series_count; s++)
        if (series_samples(&recording->series[s])->time < series_samples(earliest)->time)
            earliest = &recording->series[s];
    *spacing = (struct spacing){.origin = series_samples(earliest)->time, .step = 0};

    size_t count = probe_intervals(recording, scratch);

    /* Lasting series say more than short-lived ones, unless they have next to nothing to say. */
    if (2 * count < recording->series_count && probe_across_series(recording, scratch + count) > 0)
        count = probe_across_series(recording, scratch);
    if (count > 0) {
        spacing->step = infer_step(scratch, count);
        spacing->origin = infer_origin(earliest, *spacing, scratch);
    }
    return true;
}
