/* Every repair here errs towards more load, because too few servers is the costly mistake. */
#include "trace/grid/grid.h"

#include <assert.h>
#include <math.h>

#include "base/minmax.h"
#include "trace/grid/counter.h"
#include "trace/grid/jobs.h"
#include "trace/grid/repairs.h"
#include "trace/grid/resample.h"
#include "trace/grid/spacing.h"

enum {
    /* Gaps are refused once they make up more than this many steps for each sample, plus a base. */
    FILLED_PER_SAMPLE = 4,
    FILLED_BASE = 300,
    MAX_STEP_DAYS = 366,
    STEP_FOR_EVENTS_MS = 60000
};

struct grid {
    struct task *task;
    struct recording *recording;
    const struct trace_options *options;
    struct spacing spacing;
    int64_t sample_ms; /* differs from the step only when the spacing is binned */
    bool irregular;
    size_t steps;
    struct repairs repairs;
};

static bool has_values(const struct series *series)
{
    for (size_t i = 0; i < series_length(series); i++)
        if (!isnan(series_samples(series)[i].value))
            return true;
    return false;
}

static bool prepare_series(struct grid *grid, struct series *series)
{
    const struct sample *samples = series_samples(series);
    size_t length = series_length(series), unsorted = 0;

    for (size_t i = 0; i < length; i++) {
        if (samples[i].value < 0)
            return task_fail(grid->task, FAULT_INVALID_TRACE,
                             FIELD_ON_LINE("load", samples[i].line),
                             "load is %.15g at %s: it must be at least 0", samples[i].value,
                             recording_describe(grid->task, grid->recording, samples[i]));
        unsorted += i > 0 && samples[i].time < samples[i - 1].time;
    }
    grid->repairs.unsorted += unsorted > 0 ? series_sort(series) : 0;
    series->holds_totals |= text_is_one_of(text_of(series->name), "sum") &&
                            grid->recording->timeline == DATED && samples && samples->line == 0;
    grid->repairs.totals += series->holds_totals && !grid->options->per_second;
    if (grid->options->counter)
        grid->repairs.resets += counter_to_rate(series);
    else if (!adds_rows_up(grid->options))
        grid->repairs.counters += series->is_counter || counter_suspected(series);
    if (!has_values(series))
        buffer_free(&series->samples);
    return task_poll(grid->task);
}

static bool prepare(struct grid *grid)
{
    struct recording *recording = grid->recording;
    size_t kept = 0, all = recording->series_count;

    recording->sample_count = 0;
    for (size_t s = 0; s < all; s++) {
        if (!prepare_series(grid, &recording->series[s]))
            return false;
        recording->sample_count += series_length(&recording->series[s]);
        if (series_length(&recording->series[s]) > 0)
            recording->series[kept++] = recording->series[s];
    }
    recording->series_count = kept;
    if (kept == 0)
        return task_fail(grid->task, FAULT_INVALID_TRACE, IN_FIELD("load"), "%s",
                         grid->options->counter
                             ? "a rate needs two values of the counter: send a longer trace"
                             : "every sample is empty, null or NaN: choose another column, or "
                               "check the query that exported them");
    if (kept < all)
        task_warn(
            grid->task, "empty_series", all - kept,
            arena_printf(&grid->task->arena, "left out %zu series with no values", all - kept));
    return true;
}

/* Fails, naming the longest gap in any series, or before or after one. */
static bool refuse_gap(const struct grid *grid, struct sample first, struct sample last)
{
    struct sample from = first, to = first;

    for (size_t s = 0; s < grid->recording->series_count; s++) {
        const struct series *series = &grid->recording->series[s];
        struct sample before = first;

        for (size_t i = 0; i <= series_length(series); i++) {
            struct sample next = i < series_length(series) ? series_samples(series)[i] : last;
            if (next.time - before.time > to.time - from.time) {
                from = before;
                to = next;
            }
            before = next;
        }
    }

    bool stray_start = from.time - first.time <= last.time - to.time;
    return task_fail(grid->task, FAULT_INVALID_TRACE, ON_LINE(stray_start ? from.line : to.line),
                     "gaps would swamp the trace's %zu samples; the longest is from %s to %s: "
                     "remove or correct any stray timestamp. If a gap means no load, set fill to "
                     "zero, and if each row is a request, set aggregate to count",
                     grid->recording->sample_count,
                     recording_describe(grid->task, grid->recording, from),
                     recording_describe(grid->task, grid->recording, to));
}

/* The steps from a series' first value to its last. It adds nothing outside them. */
struct life {
    size_t first, end;
};

static struct life life_of(const struct grid *grid, const struct series *series)
{
    const struct sample *first = series_samples(series), *last = first + series_length(series) - 1;

    while (isnan(first->value))
        first++;
    while (isnan(last->value))
        last--;
    return (struct life){.first = (size_t)spacing_slot(grid->spacing, first->time),
                         .end = (size_t)spacing_slot(grid->spacing, last->time) + 1};
}

/* With `aggregate`, steps are fixed to the clock and take the rows that fall in them. */
static bool choose_spacing(struct grid *grid)
{
    const struct trace_options *options = grid->options;
    int64_t step = llround(options->step_seconds * 1000);

    if (!spacing_infer(grid->task, grid->recording, &grid->spacing))
        return false;
    grid->sample_ms = grid->spacing.step;
    grid->irregular = spacing_is_irregular(grid->spacing, grid->recording);
    if (options->aggregate <= AGGREGATE_MAX)
        return true;
    if (grid->recording->timeline == UNTIMED)
        return task_fail(grid->task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD("aggregate"),
                         "aggregate joins rows by their times, and these have none: leave it out, "
                         "or set time_column");
    if (step == 0 && (grid->irregular || options->aggregate == AGGREGATE_COUNT)) {
        step = STEP_FOR_EVENTS_MS;
        task_warn(grid->task, "step_assumed", 1,
                  "joined the rows of each minute: set step_seconds for another length");
    }
    if (step > 0)
        grid->spacing = (struct spacing){.step = step, .binned = true};
    return true;
}

/*
 * Empty cells before the first value and after the last say nothing about the load, so the trace
 * does not reach into them. A single one may be a late sample, and is filled like a gap.
 */
static void trim_empty_ends(struct grid *grid, struct life all)
{
    if (grid->options->fill == FILL_ZERO || adds_rows_up(grid->options))
        return;

    size_t before = all.first > 1 ? all.first : 0,
           after = grid->steps - all.end > 1 ? grid->steps - all.end : 0;

    grid->spacing.origin += (int64_t)before * grid->spacing.step;
    grid->steps -= before + after;
    grid->repairs.trimmed = before + after;
}

static bool measure(struct grid *grid)
{
    const struct recording *recording = grid->recording;
    const struct series *end = recording->series + recording->series_count;
    struct sample first = *series_samples(recording->series), last = first;
    double lives = 0;

    for (const struct series *s = recording->series; s < end; s++) {
        first = series_samples(s)->time < first.time ? *series_samples(s) : first;
        last = series_last(s).time > last.time ? series_last(s) : last;
    }
    if (!choose_spacing(grid))
        return false;
    grid->spacing.origin += spacing_slot(grid->spacing, first.time) * grid->spacing.step;
    struct life all = {.first = SIZE_MAX};

    for (const struct series *s = recording->series; s < end; s++) {
        struct life life = life_of(grid, s);

        lives += (double)(life.end - life.first);
        all = (struct life){.first = min_size(all.first, life.first),
                            .end = max_size(all.end, life.end)};
    }
    grid->steps = (size_t)spacing_slot(grid->spacing, last.time) + 1;
    trim_empty_ends(grid, all);

    double room =
        grid->options->fill == FILL_ZERO || grid->spacing.binned || adds_rows_up(grid->options)
            ? resample_max_steps(recording->sample_count)
            : (FILLED_PER_SAMPLE + 1.0) * (double)recording->sample_count + FILLED_BASE;
    if (grid->spacing.step > MAX_STEP_DAYS * DAY_MS || fmax((double)grid->steps, lives) > room)
        return refuse_gap(grid, first, last);
    return task_check_steps(grid->task, grid->steps);
}

size_t grid_fill_gaps(double *load, size_t steps)
{
    size_t filled = 0;

    for (size_t step = 0; step < steps; step++) {
        if (!isnan(load[step]))
            continue;

        size_t end = step;
        while (end < steps && isnan(load[end]))
            end++;

        double larger = fmax(step > 0 ? load[step - 1] : NAN, end < steps ? load[end] : NAN);
        filled += end - step;
        for (; step < end; step++)
            load[step] = larger;
    }
    return filled;
}

static double total_of(const double *load, size_t steps)
{
    double total = 0;

    for (size_t step = 0; step < steps; step++)
        total += isnan(load[step]) ? 0 : load[step];
    return total;
}

static bool has_gaps(const double *load, size_t steps)
{
    size_t gaps = 0;

    for (size_t step = 0; step < steps; step++)
        gaps += isnan(load[step]) != 0;
    return gaps > 0;
}

static void fill(struct grid *grid, double *load, size_t steps)
{
    bool empty_is_zero = adds_rows_up(grid->options);

    if (!has_gaps(load, steps))
        return;
    if (grid->options->fill == FILL_NEIGHBOUR && !empty_is_zero) {
        double before = total_of(load, steps);

        grid->repairs.filled += grid_fill_gaps(load, steps);
        grid->repairs.filled_load += total_of(load, steps) - before;
        return;
    }
    for (size_t step = 0; step < steps; step++) {
        grid->repairs.filled += isnan(load[step]) && !empty_is_zero;
        load[step] = isnan(load[step]) ? 0 : load[step];
    }
}

/* `count` includes the new value. */
static inline double join(enum aggregate aggregate, double joined, double value, size_t count)
{
    if (aggregate == AGGREGATE_COUNT)
        return (double)count;
    if (count == 1)
        return value;
    if (aggregate == AGGREGATE_MEAN)
        return joined + (value - joined) / (double)count;
    return aggregate == AGGREGATE_SUM ? joined + value : max_f64(joined, value);
}

/* Sets the steps of the series' life, and no others. */
static struct life place_series(struct grid *grid, const struct series *series, double *load)
{
    enum aggregate aggregate = (enum aggregate)grid->options->aggregate;
    struct spacing spacing = grid->spacing;
    struct life life = life_of(grid, series);
    size_t length = series_length(series), count = 0, merged = 0, moved = 0;
    int64_t slot = spacing_slot(spacing, series_samples(series)->time) - 1;

    for (size_t step = life.first; step < life.end; step++)
        load[step] = NAN;
    for (size_t i = 0; i < length; i++) {
        struct sample sample = series_samples(series)[i];
        int64_t next = slot + 1;

        /* Most samples are exactly one step after the last, which saves a division. */
        if (sample.time != spacing.origin + next * spacing.step || spacing.step == 0) {
            next = spacing_slot(spacing, sample.time);
            moved += sample.time != spacing.origin + next * spacing.step;
        }
        merged += next == slot;
        count = next == slot ? count : 0;
        slot = next;
        if (isnan(sample.value))
            continue;
        assert(slot >= 0 && (size_t)slot < grid->steps);
        load[slot] = join(aggregate, load[slot], sample.value, ++count);
    }
    grid->repairs.merged += aggregate <= AGGREGATE_MAX ? merged : 0;
    grid->repairs.moved += spacing.binned ? 0 : moved;
    grid->repairs.events +=
        aggregate == AGGREGATE_UNSET && (grid->irregular || (merged >= 3 && 3 * merged >= length));

    /* A series that lacks only the last step may be late, unless it never had a rhythm. */
    if (life.end + 1 == grid->steps && (length > 1 || grid->steps == 2))
        load[life.end++] = NAN;
    fill(grid, load + life.first, life.end - life.first);
    return life;
}

static double *combine(struct grid *grid)
{
    struct arena *arena = &grid->task->arena;
    const struct recording *recording = grid->recording;
    double *load = arena_alloc_block(arena, grid->steps, sizeof *load);
    double *other =
        arena_alloc_block(arena, recording->series_count > 1 ? grid->steps : 0, sizeof *other);

    if (!load || !other)
        return NULL;

    struct life first = place_series(grid, recording->series, load);
    if (recording->series_count == 1 && first.end - first.first == grid->steps)
        return load;
    for (size_t step = 0; step < grid->steps; step++)
        load[step] = step >= first.first && step < first.end ? load[step] : NAN;
    for (size_t s = 1; s < recording->series_count && task_poll(grid->task); s++) {
        struct life life = place_series(grid, &recording->series[s], other);

        for (size_t step = life.first; step < life.end; step++)
            load[step] = grid->options->combine == COMBINE_MAX || isnan(load[step])
                             ? fmax(load[step], other[step])
                             : load[step] + other[step];
    }
    arena_free(arena, other);
    fill(grid, load, grid->steps);
    return load;
}

/* A total covers one step if rows were added up, and otherwise the time between two rows. */
static bool divide_into_rates(const struct grid *grid, bool timed, struct trace *trace)
{
    const struct trace_options *options = grid->options;
    double seconds = adds_rows_up(options) ? trace->step_seconds : (double)grid->sample_ms / 1000;

    if (!options->per_second && (timed || !options->counter || options->step_seconds == 0))
        return true;
    if (!timed || seconds == 0)
        seconds = options->step_seconds;
    if (seconds == 0)
        return task_fail(grid->task, FAULT_MISSING_PARAMETER, IN_FIELD("step_seconds"),
                         "per_second needs the length of a step: set step_seconds");
    for (size_t step = 0; step < trace->steps; step++)
        trace->load[step] /= seconds;
    return true;
}

static void measure_read_load(struct grid *grid)
{
    for (size_t s = 0; s < grid->recording->series_count; s++) {
        const struct series *series = &grid->recording->series[s];

        for (size_t i = 0; i < series_length(series); i++)
            grid->repairs.read_load +=
                isnan(series_samples(series)[i].value) ? 0 : series_samples(series)[i].value;
    }
}

static const struct trace_source *describe_source(struct task *task,
                                                  const struct recording *recording)
{
    struct trace_source *source = arena_alloc(&task->arena, 1, sizeof *source);

    if (!source)
        return NULL;
    *source = recording->source;
    for (size_t s = 0; s < recording->series_count; s++)
        names_add(recording->series_are_columns ? &source->columns : &source->series,
                  recording->series[s].name);
    return source;
}

static bool build_from_samples(struct task *task, struct recording *recording,
                               const struct trace_options *options, struct trace *trace)
{
    struct grid grid = {.task = task, .recording = recording, .options = options};
    bool timed = recording->timeline != UNTIMED;

    if (options->counter && (options->per_second || adds_rows_up(options)))
        return task_fail(task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD("counter"),
                         "counter already gives a rate a second: leave out %s",
                         options->per_second ? "per_second" : "aggregate");
    if (!prepare(&grid) || !measure(&grid))
        return false;
    *trace = (struct trace){.source = describe_source(task, recording),
                            .load = combine(&grid),
                            .steps = grid.steps,
                            .step_seconds = timed ? (double)grid.spacing.step / 1000 : 0,
                            .dated = recording->timeline == DATED,
                            .start = grid.spacing.origin,
                            .sample_ms = grid.spacing.binned ? 0 : grid.spacing.step};
    if (grid.repairs.filled_load > 0)
        measure_read_load(&grid);
    recording_free(recording);
    if (!trace->load || !divide_into_rates(&grid, timed, trace))
        return false;
    repairs_report(task, &grid.repairs, (enum fill)options->fill);
    if (options->step_seconds == 0)
        return task_ok(task);
    if (trace->sample_ms > 0 && timed && trace->step_seconds != options->step_seconds &&
        !resample(task, options->step_seconds, trace))
        return false;
    trace->step_seconds = options->step_seconds;
    return task_ok(task);
}

bool grid_build(struct task *task, struct recording *recording, const struct trace_options *options,
                struct trace *trace)
{
    if (!recording->holds_jobs)
        return build_from_samples(task, recording, options, trace);

    const struct trace_source *source = describe_source(task, recording);
    bool built = jobs_build(task, recording, options, trace);

    trace->source = source;
    return built;
}
