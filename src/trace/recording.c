#include "trace/recording.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/minmax.h"
#include "base/number.h"

enum { NAME_SLOTS = 4096, MAX_LIST_LENGTH = 600, SEARCHED_BYTES = 4096 };

/* A steady load may well be 1 or 5, in steps of as many seconds. */
enum { SHORTEST_REPEATED_STEP_MS = 10000 };

struct series *recording_add(struct task *task, struct recording *recording, struct text name)
{
    if (recording->series_count == MAX_SERIES) {
        fault_set(&task->fault, FAULT_TOO_LARGE, IN_FIELD("series"),
                  "the trace has more than %d series: add them up in the query that exports them",
                  MAX_SERIES);
        return NULL;
    }
    recording->arena = &task->arena;
    if (!recording->series)
        recording->series = arena_alloc_block(&task->arena, MAX_SERIES, sizeof *recording->series);
    if (!recording->series)
        return NULL;

    struct series *series = &recording->series[recording->series_count++];
    *series = (struct series){.name = arena_copy(&task->arena, name.at, text_length(name)),
                              .samples = {.arena = &task->arena}};
    return series;
}

struct series *recording_find(struct task *task, struct recording *recording, struct text name)
{
    size_t slot = text_hash(0, name) % NAME_SLOTS;

    if (!recording->by_name) {
        recording->by_name =
            arena_alloc_block(&task->arena, NAME_SLOTS, sizeof *recording->by_name);
        if (!recording->by_name)
            return NULL;
        memset(recording->by_name, 0, NAME_SLOTS * sizeof *recording->by_name);
    }
    for (; recording->by_name[slot]; slot = (slot + 1) % NAME_SLOTS) {
        struct series *series = &recording->series[recording->by_name[slot] - 1];
        if (text_equals(text_of(series->name), name))
            return series;
    }

    struct series *added = recording_add(task, recording, name);
    if (added)
        recording->by_name[slot] = (uint16_t)recording->series_count;
    return added;
}

const char *recording_describe(struct task *task, const struct recording *recording,
                               struct sample sample)
{
    char date[TIMESTAMP_SIZE];
    const char *when = date;

    if (recording->timeline == DATED)
        timestamp_write(date, sample.time);
    else
        when = arena_printf(&task->arena, "%s %.15g",
                            recording->timeline == ELAPSED ? "second" : "step",
                            (double)sample.time / 1000);
    return sample.line ? arena_printf(&task->arena, "%s (line %u)", when, (unsigned)sample.line)
                       : arena_printf(&task->arena, "%s", when);
}

static int by_time(const void *a, const void *b)
{
    const struct sample *first = a, *second = b;

    if (first->time != second->time)
        return first->time < second->time ? -1 : 1;
    return (first->line > second->line) - (first->line < second->line);
}

size_t series_sort(struct series *series)
{
    struct sample *samples = series_samples(series);
    size_t unsorted = 0;

    for (size_t i = 1; i < series_length(series); i++)
        unsorted += samples[i].time < samples[i - 1].time;
    if (unsorted > 0)
        qsort(samples, series_length(series), sizeof *samples, by_time);
    return unsorted;
}

bool recording_merge(struct task *task, struct recording *recording)
{
    for (; recording->series_count > 1; recording->series_count--) {
        struct buffer *last = &recording->series[recording->series_count - 1].samples;

        if (last->length > 0 &&
            !buffer_append(&recording->series->samples, last->data, last->length))
            return task_ok(task);
        buffer_free(last);
    }
    return true;
}

void recording_free(struct recording *recording)
{
    for (size_t i = 0; i < recording->series_count; i++)
        buffer_free(&recording->series[i].samples);
    if (recording->arena) {
        arena_free(recording->arena, recording->series);
        arena_free(recording->arena, recording->by_name);
    }
    *recording = (struct recording){0};
}

void list_choice(struct task *task, struct buffer *list, const char *name)
{
    fault_add_choice(&task->fault, name);
    if (list->length > MAX_LIST_LENGTH)
        return;
    buffer_printf(list, "%s'%.150s'", list->length > 0 ? ", " : "", name);
    if (list->length > MAX_LIST_LENGTH)
        buffer_add(list, ", ...");
}

/* Copies what fits, in lower case and without double quotes. Returns whether all of it did. */
static bool simplify(const char *text, char simple[SEARCHED_BYTES])
{
    char *end = simple;

    for (; *text && end + 1 < simple + SEARCHED_BYTES; text++)
        if (*text != '"')
            *end++ = (char)tolower((unsigned char)*text);
    *end = '\0';
    return *text == '\0';
}

bool series_name_contains(const char *name, const char *part)
{
    char simple_name[SEARCHED_BYTES], simple_part[SEARCHED_BYTES];

    simplify(name, simple_name);
    return simplify(part, simple_part) && strstr(simple_name, simple_part);
}

static bool is_name_character(char c)
{
    return is_letter(c) || is_digit(c) || c == '-' || c == '_' || c == '.';
}

/* So that deployment=svc-1 does not also find svc-10. */
static bool name_has_words(const char *name, const char *words)
{
    char simple_name[SEARCHED_BYTES], simple_words[SEARCHED_BYTES];

    simplify(name, simple_name);
    if (!simplify(words, simple_words) || !*simple_words)
        return false;
    for (const char *at = simple_name; (at = strstr(at, simple_words)); at++)
        if ((at == simple_name || !is_name_character(at[-1])) &&
            !is_name_character(at[strlen(simple_words)]))
            return true;
    return false;
}

enum match { BY_NAME, BY_NUMBER, BY_WORDS, BY_PART, MATCH_KINDS };

static bool matches(const struct recording *recording, size_t index, const char *wanted,
                    enum match kind)
{
    const char *name = recording->series[index].name;
    double number;

    if (kind == BY_NAME)
        return strcasecmp(name, wanted) == 0;
    if (kind == BY_NUMBER)
        return number_parse(text_of(wanted), &number) && number == (double)index + 1;
    return kind == BY_WORDS ? name_has_words(name, wanted) : series_name_contains(name, wanted);
}

/*
 * Only the closest kind of match that any series has counts. Returns false if none has one. Where
 * several are to be combined, a plain word is a part of each of their names.
 */
static bool filter(struct recording *recording, const char *name, bool wants_one,
                   bool keeps_matches)
{
    for (enum match kind = 0; kind < MATCH_KINDS; kind++) {
        size_t found = 0, kept = 0;

        for (size_t i = 0; i < recording->series_count; i++)
            found += matches(recording, i, name, kind);
        if (found == 0 || (kind == BY_WORDS && !wants_one && !strchr(name, '=')))
            continue;
        for (size_t i = 0; i < recording->series_count; i++)
            if (matches(recording, i, name, kind) == keeps_matches)
                recording->series[kept++] = recording->series[i];
        recording->series_count = kept > 0 ? kept : recording->series_count;
        return true;
    }
    return false;
}

bool recording_keep_matches(struct recording *recording, const char *wanted, bool wants_one)
{
    return filter(recording, wanted, wants_one, true);
}

void recording_drop_matches(struct recording *recording, const char *unwanted)
{
    filter(recording, unwanted, false, false);
}

static bool repeats_its_step(const struct series *series)
{
    const struct sample *samples = series_samples(series);
    int64_t step = INT64_MAX;

    for (size_t i = 1; i < series_length(series); i++) {
        if (samples[i].value != samples->value)
            return false;
        step = min_i64(step, llabs(samples[i].time - samples[i - 1].time));
    }
    return series_length(series) > 2 && step >= SHORTEST_REPEATED_STEP_MS &&
           (samples->value == (double)step || samples->value * 1000 == (double)step);
}

void recording_drop_step_lengths(struct task *task, struct recording *recording)
{
    size_t kept = 0, all = recording->series_count;
    const char *dropped = NULL;

    for (size_t i = 0; i < all; i++) {
        if (repeats_its_step(&recording->series[i]))
            dropped = recording->series[i].name;
        else
            recording->series[kept++] = recording->series[i];
    }
    if (kept == 0 || kept == all)
        return;
    recording->series_count = kept;
    task_warn(task, "unused_column", all - kept,
              arena_printf(&task->arena,
                           "left out '%.100s', which only repeats the length of a step", dropped));
}

bool recording_apply_column_options(struct task *task, struct recording *recording,
                                    struct trace_options *options, const char *format)
{
    const char *unused = options->time_column ? "time_column" : "column";

    if (options->time_column || (options->column && options->series))
        return task_fail(task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD(unused),
                         "%s does not apply to %s: leave it out", unused, format);
    options->series = options->series ? options->series : options->column;
    for (size_t i = 0; i < ARRAY_LENGTH(options->other_columns); i++)
        if (options->other_columns[i])
            recording_drop_matches(recording, options->other_columns[i]);
    return true;
}

const char *recording_list_series(struct task *task, const struct recording *recording)
{
    struct buffer list = {.arena = &task->arena};

    for (size_t i = 0; i < recording->series_count; i++)
        list_choice(task, &list, recording->series[i].name);
    return buffer_text(&list);
}

bool recording_select(struct task *task, struct recording *recording,
                      const struct trace_options *options)
{
    if (recording->sample_count == 0)
        return task_fail(task, FAULT_INVALID_TRACE, NO_LOCATION,
                         "the trace has no samples: check the query and the time range that "
                         "exported it");
    if (options->series &&
        !recording_keep_matches(recording, options->series,
                                options->combine == COMBINE_NONE && !recording->holds_events))
        return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD("series"),
                         "no series matches '%.100s': choose from %s", options->series,
                         recording_list_series(task, recording));
    /* Events that match `series` are added up, whatever else tells them apart. */
    if (recording->series_count > 1 && options->combine == COMBINE_NONE &&
        !(options->series && recording->holds_events))
        return task_fail(task, FAULT_AMBIGUOUS_TRACE, IN_FIELD("series"),
                         "there are %zu series: set combine to sum or max, or set series to one "
                         "of %s",
                         recording->series_count, recording_list_series(task, recording));
    return true;
}
