/*
 * A recording is what a reader found in a file: named series of samples, in any order and spacing.
 */
#ifndef TRACE_RECORDING_H
#define TRACE_RECORDING_H

#include <math.h>

#include "base/buffer.h"
#include "trace/trace.h"

struct sample {
    int64_t time;  /* milliseconds */
    double value;  /* NaN if missing */
    uint32_t line; /* or 0 */
    bool local;    /* the time was written with no offset, and `timezone` has yet to be applied */
};

struct series {
    const char *name;
    struct buffer samples;
    bool partial, is_counter, holds_totals; /* as its source says */
};

enum timeline {
    UNTIMED, /* samples are a nominal second apart */
    ELAPSED,
    DATED
};

enum { MAX_SERIES = 2000, UNTIMED_SPACING = 1000, SAMPLES_BETWEEN_POLLS = 1 << 14 };

/* Start from zeros. */
struct recording {
    enum timeline timeline;
    bool holds_events; /* its series are rows of one column, told apart only by their labels */
    bool holds_jobs; /* each sample adds its value to the load from then on, and may be negative */
    bool series_are_columns;
    struct trace_source source;     /* but for the series, which are chosen later */
    const char *incomplete_because; /* if the source says that data is missing */
    struct arena *arena;            /* where `series` and `by_name` are */
    struct series *series;
    size_t series_count, sample_count;
    uint16_t *by_name; /* a hash table of indexes into `series`, plus 1 */
};

static inline struct sample *series_samples(const struct series *series)
{
    return (struct sample *)(void *)series->samples.data;
}

static inline size_t series_length(const struct series *series)
{
    return series->samples.length / sizeof(struct sample);
}

/* The series must not be empty. */
static inline struct sample series_last(const struct series *series)
{
    return series_samples(series)[series_length(series) - 1];
}

/*
 * The first adds a series. The second finds one by name, or adds it. Both return NULL on failure.
 */
struct series *recording_add(struct task *task, struct recording *recording, struct text name);
struct series *recording_find(struct task *task, struct recording *recording, struct text name);

/* Takes an infinite value as missing. */
static inline bool recording_append(struct task *task, struct recording *recording,
                                    struct series *series, struct sample sample)
{
    if (++recording->sample_count % SAMPLES_BETWEEN_POLLS == 0 && !task_poll(task))
        return false;
    if (series_length(series) >= task->limits.steps)
        return task_check_steps(task, series_length(series) + 1);

    struct sample *end = (struct sample *)(void *)buffer_reserve(&series->samples, sizeof sample);
    if (!end)
        return false;
    /* A copy of the whole would wait until each member had reached memory. */
    end->time = sample.time;
    end->value = isinf(sample.value) ? NAN : sample.value;
    end->line = sample.line;
    end->local = sample.local;
    series->samples.length += sizeof sample;
    return true;
}

/* Sorts by time, and returns how many samples were earlier than the one before. */
size_t series_sort(struct series *series);

/* Moves every sample into the first series. */
bool recording_merge(struct task *task, struct recording *recording);

/* Ignores case and double quotes, so that zone=a finds {zone="a"}. */
bool series_name_contains(const char *name, const char *part);

/* Keeps the series that `wanted` names. If there are none, returns false and keeps them all. */
bool recording_keep_matches(struct recording *recording, const char *wanted, bool wants_one);

/* The opposite, except that it never drops them all. */
void recording_drop_matches(struct recording *recording, const char *unwanted);

/* Drops, with a warning, each series that only repeats the time between its own samples. */
void recording_drop_step_lengths(struct task *task, struct recording *recording);

/* Where a `format` has no columns, the options for columns choose among the series. */
bool recording_apply_column_options(struct task *task, struct recording *recording,
                                    struct trace_options *options, const char *format);

/* The names as a phrase for a message. Each is offered as a choice in the next fault. */
const char *recording_list_series(struct task *task, const struct recording *recording);

/* Keeps the series that the options choose, or fails, listing the candidates. */
bool recording_select(struct task *task, struct recording *recording,
                      const struct trace_options *options);

void recording_free(struct recording *recording);

/* A sample's time, and its line if it has one, for messages. */
const char *recording_describe(struct task *task, const struct recording *recording,
                               struct sample sample);

/* Offers a name as a choice in the next fault, and adds it to a list for that fault's message. */
void list_choice(struct task *task, struct buffer *list, const char *name);

#endif
