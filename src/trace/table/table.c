#include "trace/table/table.h"

#include <math.h>
#include <stdio.h>

#include "base/minmax.h"
#include "trace/encoding.h"
#include "trace/local_time.h"
#include "trace/table/decoration.h"
#include "trace/table/heading.h"
#include "trace/table/jobs.h"
#include "trace/table/labels.h"
#include "trace/table/other_rows.h"
#include "trace/table/plain_rows.h"
#include "trace/table/roles.h"
#include "trace/table/survey.h"

struct unit {
    char name[32];
    size_t line;
};

struct reader {
    struct task *task;
    const struct trace_options *options;
    const struct preview *preview;
    const struct columns *columns;
    struct recording *recording;
    struct conventions conventions;
    struct unit *units;               /* by column */
    struct destination *destinations; /* by column */
    struct buffer scratch;

    int64_t written_before, time_added; /* for times with no date or no year */
    size_t most_rows;                   /* how many samples to make room for in each column */
    size_t summary_rows, unlabelled_rows, unstarted_jobs;
};

static bool refuse_cell(struct reader *reader, const struct row *row, size_t column,
                        const char *advice)
{
    struct text cell = row_cell(row, column);

    return !reader->conventions.read_again &&
           task_fail(reader->task, FAULT_INVALID_TRACE, ON_LINE(row->line),
                     "line %zu has '%.*s' in column '%.60s': %s", row->line, PRINT_TEXT(cell),
                     reader->columns->all[column].name, advice);
}

/* A time of day runs past midnight, and a date with no year past New Year. */
static int64_t unwrap(struct reader *reader, int64_t written, int64_t period)
{
    const int64_t leap_day = INT64_C(951782400000); /* such dates are read as being in 2000 */
    int64_t before = reader->written_before;

    reader->time_added += written < before - period / 2 ? period : 0;
    if (before >= leap_day - DAY_MS && before < leap_day && written >= leap_day + DAY_MS)
        reader->time_added -= DAY_MS;
    reader->written_before = written;
    return written + reader->time_added;
}

static bool read_time(struct reader *reader, const struct row *row, struct sample *sample)
{
    const struct columns *columns = reader->columns;
    struct text cell = row_cell(row, columns->time), clock = row_cell(row, columns->time_of_day);
    char joined[128];

    if (columns->has_intervals && memchr(cell.at, '-', text_length(cell)))
        cell.end = memrchr(cell.at, '-', text_length(cell));
    if (columns->time_of_day != NO_COLUMN) {
        snprintf(joined, sizeof joined, "%.*s %.*s", PRINT_TEXT(cell), PRINT_TEXT(clock));
        cell = text_of(joined);
    }

    struct written_time time;
    enum timestamp_form form =
        conventions_time(&reader->conventions, columns, cell, row->line, &time);
    enum timeline timeline =
        form == TIME_OF_DAY || time.lacks_year || columns->notation == ELAPSED_TIME ? ELAPSED
                                                                                    : DATED;
    if (form == NOT_A_TIMESTAMP ||
        (reader->recording->timeline != UNTIMED && reader->recording->timeline != timeline))
        return refuse_cell(reader, row, columns->time,
                           "write every time alike, such as 2026-05-04T10:00:00Z, with any zone as "
                           "an offset");
    reader->recording->timeline = timeline;
    if (form == TIME_OF_DAY || time.lacks_year)
        time.ms = unwrap(reader, time.ms, time.lacks_year ? 366 * DAY_MS : DAY_MS);
    return local_time_take(reader->task, reader->options->zone, time, sample);
}

static bool read_load(struct reader *reader, const struct row *row, size_t column, double *value)
{
    struct unit *unit = &reader->units[column];
    struct quantity quantity;

    if (!conventions_quantity(&reader->conventions, row_cell(row, column), row->line, &quantity))
        return refuse_cell(reader, row, column,
                           "write a number like the others, or leave the cell empty");
    *value = quantity.value;
    if (text_length(quantity.unit) == 0)
        return true;

    /* "1 pod" goes with "2 pods", but bits do not go with bytes. */
    char name[sizeof unit->name];
    size_t length = text_length(quantity.unit);
    length -=
        length > 3 && (quantity.unit.end[-1] | 0x20) == 's' && is_letter(quantity.unit.end[-2]);
    snprintf(name, sizeof name, "%.*s", (int)length, quantity.unit.at);
    if (unit->line == 0) {
        memcpy(unit->name, name, sizeof name);
        unit->line = row->line;
    }
    if (strcasecmp(unit->name, name) == 0 && ((name[0] | 0x20) != 'b' || name[0] == unit->name[0]))
        return true;
    return refuse_cell(
        reader, row, column,
        arena_printf(&reader->task->arena, "use the same unit as line %zu throughout", unit->line));
}

static size_t count_lines(struct text text)
{
    size_t count = 1;

    /* Byte-wide sums over short runs vectorise best. */
    for (; text_length(text) >= 240; text.at += 240) {
        uint8_t found = 0;

        for (size_t i = 0; i < 240; i++)
            found = (uint8_t)(found + (text.at[i] == '\n'));
        count += found;
    }
    for (; text.at < text.end; text.at++)
        count += *text.at == '\n';
    return count;
}

/* A series is named by the row's labels, and by its column if there are several. */
static struct series *find_series(struct reader *reader, const struct row *row, size_t column)
{
    const struct columns *columns = reader->columns;
    struct buffer *name = &reader->scratch;

    if (column != NO_COLUMN && reader->destinations[column].series)
        return reader->destinations[column].series;
    name->length = 0;
    labels_of_row(columns, reader->options, row, name);
    reader->unlabelled_rows += name->length == 0;
    if (columns->load_count > 1 || name->length == 0) {
        buffer_add(name, name->length > 0 ? " " : "");
        buffer_add(name, column == NO_COLUMN ? "rows" : columns->all[column].name);
    }

    if (columns->labelled || column == NO_COLUMN)
        return recording_find(reader->task, reader->recording, text_of(buffer_text(name)));

    struct series *series =
        recording_add(reader->task, reader->recording, text_of(buffer_text(name)));
    if (series)
        buffer_reserve(&series->samples, sizeof(struct sample) * reader->most_rows);
    return reader->destinations[column].series = series;
}

/* A job is a sample that adds its load, and one at its end that takes it away again. */
static bool add_job(struct reader *reader, const struct row *row, struct series *series,
                    struct sample start)
{
    const struct columns *columns = reader->columns;
    struct text cell = row_cell(row, columns->end);
    struct sample end = {.value = -start.value, .line = start.line};
    bool has_end = !job_time_is_unknown(cell, reader->recording->timeline);
    struct written_time time;

    if (isnan(start.value)) {
        reader->unstarted_jobs++;
        return true;
    }
    if (start.value < 0)
        return task_fail(reader->task, FAULT_INVALID_TRACE, FIELD_ON_LINE("load", row->line),
                         "the job on line %zu has a load of %.15g: it must be at least 0",
                         row->line, start.value);
    if (has_end) {
        enum timestamp_form form =
            conventions_time(&reader->conventions, columns, cell, row->line, &time);

        if (form == NOT_A_TIMESTAMP)
            return refuse_cell(
                reader, row, columns->end,
                "write it like the start, or leave it empty for a job that still runs");
        if (form == TIME_OF_DAY)
            time.ms = start.time + floor_mod(time.ms - start.time, DAY_MS);
        else if (time.lacks_year)
            time.ms += reader->time_added;
        if (!local_time_take(reader->task, reader->options->zone, time, &end))
            return false;
    }
    job_place_in_zone(reader->options->zone, &start, has_end ? &end : NULL);
    if (has_end && end.time < start.time)
        return refuse_cell(
            reader, row, columns->end,
            "that is before the job's start, so correct it, or swap time_column and end_column");
    return recording_append(reader->task, reader->recording, series, start) &&
           (!has_end || recording_append(reader->task, reader->recording, series, end));
}

static bool add_sample(struct reader *reader, const struct row *row, struct series *series,
                       struct sample sample)
{
    if (reader->columns->end != NO_COLUMN)
        return add_job(reader, row, series, sample);
    return recording_append(reader->task, reader->recording, series, sample);
}

static bool read_row(struct reader *reader, const struct row *row)
{
    const struct columns *columns = reader->columns;
    struct sample sample = {.value = 1, .line = (uint32_t)row->line};

    if (row_starts_another_table(reader->preview, columns, row))
        return task_fail(
            reader->task, FAULT_INVALID_TRACE, ON_LINE(row->line),
            "line %zu starts a second table with other columns: send one table at a time",
            row->line);
    if (row_width(row) > columns->count)
        return task_fail(reader->task, FAULT_INVALID_TRACE, ON_LINE(row->line),
                         "line %zu has %zu cells but the table has %zu: quote any cell that holds "
                         "the delimiter",
                         row->line, row_width(row), columns->count);
    if (columns->end != NO_COLUMN &&
        job_time_is_unknown(row_cell(row, columns->time),
                            columns->notation == ELAPSED_TIME ? ELAPSED : DATED)) {
        reader->unstarted_jobs++;
        return true;
    }
    if (columns->time != NO_COLUMN && !read_time(reader, row, &sample))
        return false;
    if (columns->load_count == 0) {
        struct series *series = find_series(reader, row, NO_COLUMN);

        return series && add_sample(reader, row, series, sample);
    }
    for (size_t column = 0; column < columns->count; column++) {
        if (columns->all[column].role != LOAD)
            continue;

        struct series *series = find_series(reader, row, column);
        if (!series || !read_load(reader, row, column, &sample.value))
            return false;
        if (columns->time == NO_COLUMN)
            sample.time = (int64_t)series_length(series) * UNTIMED_SPACING;
        if (!add_sample(reader, row, series, sample))
            return false;
    }
    return true;
}

static void warn_of_skipped_rows(const struct reader *reader, size_t blank_lines)
{
    struct task *task = reader->task;

    if (reader->summary_rows > 0)
        task_warn(task, "summary_row", reader->summary_rows,
                  arena_printf(&task->arena, "left out %zu row%s of totals", reader->summary_rows,
                               plural(reader->summary_rows)));
    if (reader->unstarted_jobs > 0)
        task_warn(task, "jobs_left_out", reader->unstarted_jobs,
                  arena_printf(&task->arena, "left out %zu job%s with no start or no load",
                               reader->unstarted_jobs, plural(reader->unstarted_jobs)));
    if (blank_lines > 0 && reader->columns->time == NO_COLUMN)
        task_warn(task, "empty_rows", blank_lines,
                  arena_printf(&task->arena,
                               "left out %zu empty row%s: write null for a step with no value",
                               blank_lines, plural(blank_lines)));
}

static bool read_rows(struct reader *reader)
{
    const struct preview *preview = reader->preview;
    struct rows rows = preview_rows(reader->task, preview);
    bool may_be_plain = !reader->columns->labelled && reader->columns->load_count > 0 &&
                        preview->delimiter != ' ' && !preview->has_date_lines &&
                        reader->columns->end == NO_COLUMN && !reader->columns->has_intervals;
    size_t blanks_above = 0, blanks_within = 0;
    struct row row;
    bool readable = true;

    for (size_t i = 0; readable && rows_next(&rows, &row); i++) {
        if (i <= preview->first_data)
            blanks_above = rows.blank_lines;
        blanks_within = rows.blank_lines - blanks_above;
        if (i < preview->first_data || heading_is_repeated(preview, &row) ||
            row_is_restart_note(&row))
            continue;
        if (row_is_summary(reader->columns, &row))
            reader->summary_rows++;
        else
            readable =
                read_row(reader, &row) &&
                (!may_be_plain || plain_rows_read(&rows, reader->columns, &reader->conventions,
                                                  reader->destinations, reader->recording));
    }
    rows_free(&rows);
    if (!rows_check(&rows) || !readable ||
        !conventions_resolve(reader->task, &reader->conventions, preview->delimiter))
        return false;
    warn_of_skipped_rows(reader, blanks_within);
    return true;
}

static void note_source(const struct columns *columns, bool has_labels, struct recording *recording)
{
    recording->source.time_column =
        columns->time == NO_COLUMN ? NULL : columns->all[columns->time].name;
    recording->series_are_columns = !has_labels && columns->load_count > 0;
    for (size_t i = 0; has_labels && i < columns->count; i++)
        if (columns->all[i].role == LOAD)
            names_add(&recording->source.columns, columns->all[i].name);
}

static bool finish(const struct reader *reader)
{
    const struct columns *columns = reader->columns;
    struct recording *recording = reader->recording;

    if (!local_times_resolve(reader->task, reader->options->zone, recording))
        return false;
    note_source(columns, columns->labelled, recording);
    if (columns->load_count > 1 && !reader->options->series)
        recording_drop_step_lengths(reader->task, recording);
    if (!labels_are_comments(columns, recording, reader->unlabelled_rows))
        return true;
    recording->series->name =
        recording->source.columns.count > 0 ? recording->source.columns.first[0] : "rows";
    return recording_merge(reader->task, recording);
}

bool table_read(struct task *task, struct text text, const struct trace_options *options,
                struct recording *recording)
{
    struct preview preview;
    struct columns columns;

    if (!encoding_repair(task, &text) || !decoration_redraw(task, &text))
        return false;
    if (!memchr(text.at, '\n', text_length(text)) && !memchr(text.at, '\r', text_length(text)))
        return task_fail(task, FAULT_UNREADABLE_BODY, ON_LINE(1),
                         "the body is not JSON and has no line breaks: curl -d removes them, so "
                         "send the file with --data-binary");
    if (!survey_table(task, text, options, &preview) ||
        !roles_assign(task, &preview, options, &columns))
        return false;

    struct conventions conventions = conventions_begin(options);
    struct unit *units = arena_alloc(&task->arena, columns.count, sizeof *units);
    struct destination *destinations =
        arena_alloc(&task->arena, columns.count, sizeof *destinations);
    while (units && destinations) {
        struct reader reader = {
            .task = task,
            .options = options,
            .most_rows = columns.labelled
                             ? 0
                             : min_size(count_lines(text), text_length(text) / columns.count),
            .preview = &preview,
            .columns = &columns,
            .recording = recording,
            .conventions = conventions,
            .units = units,
            .destinations = destinations,
            .scratch = {.arena = &task->arena}};

        recording->holds_events = adds_rows_up(options) && columns.load_count <= 1;
        recording->holds_jobs = columns.end != NO_COLUMN;
        memset(units, 0, columns.count * sizeof *units);
        memset(destinations, 0, columns.count * sizeof *destinations);
        if (read_rows(&reader))
            return finish(&reader);
        if (!reader.conventions.read_again)
            break;
        conventions = reader.conventions;
        conventions.read_again = false;
        recording_free(recording);
    }
    return false;
}
