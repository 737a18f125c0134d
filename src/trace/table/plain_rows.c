#include "trace/table/plain_rows.h"

#include "base/epoch.h"
#include "base/minmax.h"
#include "base/number.h"

/* Each of these returns the end of its cell, or NULL if the cell is not plain. */
static inline const char *scan_time(struct text rest, enum time_notation notation,
                                    struct date_memory *memory, struct sample *sample)
{
    struct written_time time;

    if (notation == EPOCH_TIME)
        return timestamp_scan_epoch(rest, &sample->time);

    bool quoted = text_skip(&rest, "\"");
    rest.at = timestamp_scan_iso(rest, memory, &time);
    if (!rest.at)
        return NULL;
    sample->time = time.ms;
    sample->local = !time.has_offset;
    return !quoted || text_skip(&rest, "\"") ? rest.at : NULL;
}

/* While the decimal mark is in doubt, a number with a point is evidence for the general reader. */
static inline const char *scan_load(struct text rest, struct conventions *conventions,
                                    double *value)
{
    const char *end = number_scan(rest.at, rest.end, value);

    if (!end || (conventions->mark == '.' && !conventions->other_mark.fits))
        return end;
    if (memchr(rest.at, '.', (size_t)(end - rest.at)))
        return NULL;
    conventions->highest_unmarked = max_f64(conventions->highest_unmarked, *value);
    return end;
}

static inline const char *skip_cell(struct text rest, char delimiter)
{
    for (; rest.at < rest.end && *rest.at != delimiter && *rest.at != '\n' && *rest.at != '\r';
         rest.at++)
        if (*rest.at == '"' || *rest.at == '#')
            return NULL;
    return rest.at;
}

/* Returns the start of the next line, or NULL. */
static inline const char *scan_row(const struct rows *rows, const struct columns *columns,
                                   struct conventions *conventions,
                                   struct destination *destinations, struct date_memory *memory,
                                   struct sample *sample)
{
    struct text rest = rows->rest;

    for (size_t column = 0; column < columns->count; column++) {
        if (column > 0 && (rest.at == rest.end || *rest.at++ != rows->delimiter))
            return NULL;
        if (column == columns->time)
            rest.at = scan_time(rest, columns->notation, memory, sample);
        else if (destinations[column].series)
            rest.at = scan_load(rest, conventions, &destinations[column].value);
        else
            rest.at = skip_cell(rest, rows->delimiter);
        if (!rest.at)
            return NULL;
    }
    text_skip(&rest, "\r");
    return text_skip(&rest, "\n") ? rest.at : NULL;
}

bool plain_rows_read(struct rows *rows, const struct columns *columns,
                     struct conventions *conventions, struct destination *destinations,
                     struct recording *recording)
{
    bool timed = columns->time != NO_COLUMN;
    struct date_memory memory = {0};
    struct sample sample = {0};

    /* With no time, only a lone number is surely data and not a row of totals. */
    if (timed ? recording->timeline != DATED || columns->time_of_day != NO_COLUMN ||
                    (columns->notation != WRITTEN_TIME && columns->notation != EPOCH_TIME)
              : columns->count > 1)
        return true;
    for (const char *next;
         (next = scan_row(rows, columns, conventions, destinations, &memory, &sample));) {
        rows->rest.at = next;
        sample.line = (uint32_t)++rows->line;
        for (const struct destination *to = destinations; to < destinations + columns->count;
             to++) {
            if (!to->series)
                continue;
            sample.value = to->value;
            sample.time =
                timed ? sample.time : (int64_t)series_length(to->series) * UNTIMED_SPACING;
            if (!recording_append(rows->task, recording, to->series, sample))
                return false;
        }
    }
    return true;
}
