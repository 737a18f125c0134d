/* Reads times and values from pairs, columns and maps. */
#include "base/epoch.h"
#include "base/number.h"
#include "trace/export/reader.h"
#include "trace/local_time.h"

#define EARLIEST_EPOCH_MS INT64_C(300000000000)

/* The shortest pair that a real export has: [1778752800,0], */
enum { SHORT_PAIR_BYTES = 15 };

static bool read_time(struct text value, struct written_time *time)
{
    struct text text = json_unquote(value);
    double number;

    *time = (struct written_time){.has_offset = true};
    if (number_parse(text, &number))
        return timestamp_from_epoch(number, &time->ms);
    return timestamp_read(text, DATE_ORDER_UNKNOWN, time) == TIMESTAMP_CERTAIN && !time->lacks_year;
}

bool points_is_time(struct text value)
{
    struct written_time time;

    return read_time(value, &time) && time.ms > EARLIEST_EPOCH_MS;
}

/* Graphite writes infinity as 1e9999, which is missing like any other infinity. */
static bool read_value(struct text value, double *number)
{
    struct text text = json_unquote(value);

    if (number_parse(text, number))
        return true;
    *number = NAN;
    return text_is_one_of(text, "null|nan|inf|+inf|-inf|infinity|-infinity|1e9999|-1e9999");
}

bool points_add(struct export_reader *reader, struct series *series, struct text time,
                struct text value)
{
    struct written_time written;
    struct sample sample = {0};
    bool timed = read_time(time, &written);

    if (!series)
        return false;
    reader->recording->timeline = DATED;
    if (timed && read_value(value, &sample.value))
        return local_time_take(reader->task, reader->options->zone, written, &sample) &&
               recording_append(reader->task, reader->recording, series, sample);
    return task_fail(reader->task, FAULT_INVALID_TRACE, NO_LOCATION,
                     "point %zu of series '%.100s' needs %s", series_length(series), series->name,
                     timed ? "a number or null as its value"
                           : "an epoch number or RFC 3339 text as its time");
}

static inline bool take_character(struct text *text, char wanted)
{
    for (; text->at < text->end; text->at++) {
        if (__builtin_expect(*text->at == wanted, true)) {
            text->at++;
            return true;
        }
        if (!is_space(*text->at))
            break;
    }
    return false;
}

ALWAYS_INLINE bool take_member(struct text *text, bool is_time, struct sample *sample)
{
    bool quoted = take_character(text, '"');

    text->at = is_time ? timestamp_scan_epoch(*text, &sample->time)
                       : number_scan(text->at, text->end, &sample->value);
    return text->at && (!quoted || text_skip(text, "\""));
}

/* Reads on for as long as the pairs hold two plain numbers, as nearly all do. */
static bool read_plain_pairs(struct export_reader *reader, struct series *series,
                             struct json_items *pairs, bool time_first)
{
    for (struct text rest = pairs->rest;; pairs->rest = rest) {
        struct sample sample = {0};

        if (!take_character(&rest, ',') || !take_character(&rest, '[') ||
            !take_member(&rest, time_first, &sample) || !take_character(&rest, ',') ||
            !take_member(&rest, !time_first, &sample) || !take_character(&rest, ']'))
            break;
        if (!recording_append(reader->task, reader->recording, series, sample))
            return false;
    }
    pairs->rest = text_trim(pairs->rest);
    return true;
}

bool points_read_pairs(struct export_reader *reader, struct series *series, struct text pairs,
                       bool time_first)
{
    const struct json_scan *scan = &reader->scan;

    if (!series)
        return false;
    buffer_reserve(&series->samples, text_length(pairs) / SHORT_PAIR_BYTES * sizeof(struct sample));
    for (struct json_items items = json_items_of(scan, pairs); json_next(&items);)
        if (!points_add(reader, series, json_element(scan, items.value, !time_first),
                        json_element(scan, items.value, time_first)) ||
            !read_plain_pairs(reader, series, &items, time_first))
            return false;
    return task_ok(reader->task);
}

bool points_read_columns(struct export_reader *reader, struct series *series, struct text times,
                         const struct place *values)
{
    struct json_items time = json_items_of(&reader->scan, times);
    struct json_items value = json_items_of(&reader->scan, values->value);
    struct task *task = reader->task;

    while (json_next(&time))
        if (json_next(&value) && !points_add(reader, series, time.value, value.value))
            return false;
    while (json_next(&value))
        continue;
    return series && task_ok(task) &&
           (time.count == value.count ||
            task_fail(task, FAULT_INVALID_TRACE,
                      IN_FIELD(arena_copy(&task->arena, values->key.at, text_length(values->key))),
                      "series '%.100s' has %zu times but %zu values: send the export unchanged",
                      series->name, time.count, value.count));
}

bool points_read_map(struct export_reader *reader, struct series *series, struct text map)
{
    for (struct json_items members = json_items_of(&reader->scan, map); json_next(&members);)
        if (!points_add(reader, series, members.key, members.value))
            return false;
    return task_ok(reader->task);
}
