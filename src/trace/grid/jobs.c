#include "trace/grid/jobs.h"

#include <math.h>

#include "base/minmax.h"
#include "base/units.h"
#include "trace/grid/resample.h"

bool jobs_check_options(struct task *task, struct trace_options *options)
{
    const char *unfit = options->combine == COMBINE_MAX ? "combine" : NULL;

    if (!options->end_column)
        return true;
    if (options->aggregate && !adds_rows_up(options))
        unfit = "aggregate";
    if (options->counter || options->per_second)
        unfit = options->counter ? "counter" : "per_second";
    options->aggregate = options->aggregate ? options->aggregate : AGGREGATE_SUM;
    return !unfit ||
           task_fail(
               task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD(unfit),
               "with end_column, the load is the sum of the jobs that run at once: leave %s out",
               unfit);
}

/* A minute, unless the jobs are too few for so many steps. */
static int64_t choose_step(struct task *task, double span, double most_steps)
{
    static const int64_t steps[] = {60000, 3600000, DAY_MS};
    char length[DURATION_SIZE];
    size_t i = 0;

    while (i + 1 < ARRAY_LENGTH(steps) && span / (double)steps[i] > most_steps)
        i++;
    task_warn(task, "step_assumed", 1,
              arena_printf(&task->arena,
                           "took steps of %s for the jobs: set step_seconds for another length",
                           format_duration(length, (double)steps[i] / 1000)));
    return steps[i];
}

/* All that happens at one moment is applied together, so a job that follows another does not
 * overlap it. */
static void sweep(const struct series *changes, bool counts_jobs, int64_t step_ms,
                  struct trace *trace)
{
    const struct sample *next = series_samples(changes), *end = next + series_length(changes);
    long double running = 0;
    int64_t jobs = 0;

    for (size_t step = 0; step < trace->steps; step++) {
        int64_t start = trace->start + (int64_t)step * step_ms;
        double peak = next < end && next->time == start ? 0 : (double)running;

        for (; next < end && next->time < start + step_ms; next++) {
            jobs += signbit(next->value) ? -1 : 1;
            running = counts_jobs ? (long double)jobs : running + next->value;
            if (next + 1 < end && next[1].time == next->time)
                continue;
            running = jobs > 0 ? running : 0; /* rounding must not leave a load behind */
            peak = max_f64(peak, (double)running);
        }
        trace->load[step] = max_f64(peak, 0);
    }
}

bool jobs_build(struct task *task, struct recording *recording, const struct trace_options *options,
                struct trace *trace)
{
    struct series *changes = recording->series;

    if (!recording_merge(task, recording))
        return false;
    if (series_length(changes) == 0)
        return task_fail(task, FAULT_INVALID_TRACE, IN_FIELD("load"),
                         "no job has both a start and a load: check time_column and column");
    series_sort(changes);

    struct sample first = *series_samples(changes), last = series_last(changes);
    double most_steps = resample_max_steps(series_length(changes));
    int64_t step = llround(options->step_seconds * 1000), latest = first.time;

    /* An end on the edge of a step adds no step, and a start does. */
    for (size_t i = 0; i < series_length(changes); i++)
        latest = max_i64(latest, series_samples(changes)[i].time -
                                     (signbit(series_samples(changes)[i].value) ? 1 : 0));
    if (step == 0)
        step = choose_step(task, (double)(latest - first.time), most_steps);
    *trace = (struct trace){.step_seconds = (double)step / 1000,
                            .dated = recording->timeline == DATED,
                            .start = first.time - floor_mod(first.time, step)};
    trace->steps = (size_t)((latest - trace->start) / step) + 1;
    if ((double)trace->steps > most_steps)
        return task_fail(task, FAULT_TOO_LARGE, IN_FIELD("step_seconds"),
                         "the jobs run from %s to %s, which is too many steps for so few of them: "
                         "raise step_seconds, or correct any stray time",
                         recording_describe(task, recording, first),
                         recording_describe(task, recording, last));
    if (!task_check_steps(task, trace->steps) ||
        !(trace->load = arena_alloc_block(&task->arena, trace->steps, sizeof *trace->load)))
        return false;
    sweep(changes, options->aggregate == AGGREGATE_COUNT, step, trace);
    recording_free(recording);
    return task_poll(task);
}
