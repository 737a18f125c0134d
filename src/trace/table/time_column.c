#include "trace/table/time_column.h"

#include "base/epoch.h"
#include "base/minmax.h"
#include "base/number.h"

#define TIME_WORDS "time|timestamp|ts|t|date|datetime|epoch|unix|unixtime|seconds|elapsed|zeit"

static bool holds_numeric_time(const struct picker *picker, size_t column)
{
    struct text name = text_of(picker->columns->all[column].name);
    struct profile profile = profile_of(picker->preview, column);
    bool epochs = profile_holds_epochs(profile);

    if (picker->columns->count == 1)
        return false;
    if (picker->columns->end != NO_COLUMN && text_has_word(name, START_WORDS "|submit|arrival"))
        return true;
    if (text_has_word(name, TIME_WORDS))
        return epochs || text_is_one_of(name, TIME_WORDS) || (column == 0 && profile.rising);
    return column == 0 && epochs && (profile.rising || !picker->preview->heading);
}

/* These names usually head an index, so such a column is the time only if no other is. */
static bool holds_numbered_dates(const struct picker *picker, size_t i)
{
    const struct column *column = &picker->columns->all[i];

    if (column->role != IGNORED || column->kind != CELL_NUMBER || picker->columns->count == 1 ||
        !text_is_one_of(text_of(column->name), "minute|hour|day"))
        return false;

    struct profile profile = profile_of(picker->preview, i);
    return profile_holds_epochs(profile) || profile.compact_like == profile.count;
}

static bool holds_time_of_day(const struct preview *preview, size_t column)
{
    int64_t ms;

    return timestamp_parse(row_cell(&preview->rows[preview->first_data], column), DAY_FIRST, &ms) ==
           TIME_OF_DAY;
}

static bool guess_time(const struct picker *picker)
{
    struct columns *columns = picker->columns;
    size_t candidates = 0, named = 0, last_named = NO_COLUMN;
    bool written = false;

    for (size_t i = 0; i < columns->count; i++)
        written |= columns->all[i].kind == CELL_TIME;
    for (size_t i = 0; i < columns->count; i++) {
        struct column *column = &columns->all[i];
        bool timelike = written ? column->kind == CELL_TIME
                                : column->kind == CELL_NUMBER && holds_numeric_time(picker, i);

        if (!timelike || column->role != IGNORED ||
            (candidates > 0 && holds_time_of_day(picker->preview, i)))
            continue;
        column->role = TIME;
        columns->time = i;
        candidates++;
        if ((columns->end != NO_COLUMN
                 ? text_has_word(text_of(column->name), START_WORDS)
                 : text_is_one_of(text_of(column->name), "time|timestamp|_time")) &&
            ++named == 1)
            last_named = i;
    }
    for (size_t i = 0; columns->time == NO_COLUMN && i < columns->count; i++)
        columns->time = holds_numbered_dates(picker, i) ? i : NO_COLUMN;
    if (candidates > 1 && named == 1)
        columns->time = last_named;
    return candidates <= 1 || named == 1 ||
           task_fail(
               picker->task, FAULT_AMBIGUOUS_TRACE, IN_FIELD("time_column"),
               "several columns hold times: set time_column to one of %s%s",
               picker_list(picker, TIME, false),
               picker->options->subject || columns->end != NO_COLUMN
                   ? ""
                   : ". If each row is a job, name its start there, and its end in end_column");
}

static void find_notation(const struct picker *picker)
{
    struct columns *columns = picker->columns;
    struct text name = text_of(columns->all[columns->time].name);
    struct profile profile = profile_of(picker->preview, columns->time);

    columns->elapsed_unit = 1000;
    if (columns->all[columns->time].kind != CELL_NUMBER)
        columns->notation = WRITTEN_TIME;
    else if (profile.compact_like == profile.count)
        columns->notation = COMPACT_DATE;
    else if (2 * profile.epoch_like >= profile.count)
        columns->notation = EPOCH_TIME;
    else if (profile.serial_like == profile.count &&
             (profile.fractional || text_has_word(name, "date")))
        columns->notation = SPREADSHEET_DAYS;
    else
        columns->notation = ELAPSED_TIME;

    if (text_has_word(name, "ms|millis|milliseconds"))
        columns->elapsed_unit = 1;
    else if (text_has_word(name, "min|minute|minutes"))
        columns->elapsed_unit = 60000;
    else if (text_has_word(name, "h|hour|hours"))
        columns->elapsed_unit = 3600000;
    else if (text_has_word(name, "day|days"))
        columns->elapsed_unit = (double)DAY_MS;
    /* Readings would show a wrong unit in their step, but events are joined into any step. */
    else if (columns->notation == ELAPSED_TIME && adds_rows_up(picker->options) &&
             !text_has_word(name, "s|sec|secs|seconds"))
        task_warn(picker->task, "seconds_assumed", 1,
                  arena_printf(&picker->task->arena,
                               "took the times in '%.60s' as seconds: if they are milliseconds, "
                               "name the column time_ms",
                               columns->all[columns->time].name));
}

/* Such as "2026|05|04", "4 mai 10:00" or "1778752800:". */
static bool resembles_time(struct text cell)
{
    size_t groups = 0, digits = 0;
    bool has_clock = false;

    for (const char *at = cell.at; at < cell.end; at++) {
        groups += is_digit(*at) && digits == 0;
        has_clock |=
            *at == ':' && digits > 0 && digits <= 2 && cell.end - at > 2 && is_digit(at[2]);
        has_clock |= *at == ':' && digits == 10 && at + 1 == cell.end;
        digits = is_digit(*at) ? digits + 1 : 0;
    }
    return has_clock || (groups >= 2 && text_skip(&cell, "20") && is_digit(text_first(cell)));
}

/* Without its times, a table's rows would be taken in order, at a step that may be wrong. */
static bool check_no_unread_times(const struct picker *picker)
{
    const struct row *first = &picker->preview->rows[picker->preview->first_data];
    const struct row *last = &picker->preview->rows[picker->preview->row_count - 1];

    for (size_t i = 0; i < picker->columns->count; i++) {
        const struct column *column = &picker->columns->all[i];
        struct text cell = row_cell(first, i);

        if (column->kind != CELL_TEXT || text_equals(cell, row_cell(last, i)) ||
            !(text_has_word(text_of(column->name), TIME_WORDS) ||
              (resembles_time(cell) && resembles_time(row_cell(last, i)))))
            continue;
        fault_add_choice(&picker->task->fault, "none");
        return task_fail(
            picker->task, FAULT_INVALID_TRACE, FIELD_ON_LINE("time_column", first->line),
            "column '%.60s' seems to hold times, but '%.*s' cannot be read: write them like "
            "2026-05-04T10:00:00Z, or set time_column to none to take the rows in order",
            column->name, PRINT_TEXT(cell));
    }
    return true;
}

/* Offsets take one value in summer and one in winter. */
static bool has_intervals(const struct preview *preview, size_t column)
{
    struct text seen[2] = {text_of(""), text_of("")};

    for (size_t i = preview->first_data; i < preview->row_count; i++) {
        struct text cell = row_cell(&preview->rows[i], column);

        if (text_length(cell) < 17 || cell.end[-6] != '-' || cell.end[-3] != ':' ||
            cell.end[-9] != ':' || cell.end[-12] == ':')
            return false;
        cell.at = cell.end - 6;
        if (!text_equals(cell, seen[0]) && !text_equals(cell, seen[1])) {
            if (text_length(seen[1]) > 0)
                return true;
            seen[text_length(seen[0]) > 0] = cell;
        }
    }
    return false;
}

static bool read_cell_time(struct text cell, int64_t *ms)
{
    double number;

    return number_parse(cell, &number) ? timestamp_from_epoch(number, ms)
                                       : timestamp_parse(cell, DAY_FIRST, ms) != NOT_A_TIMESTAMP;
}

/* The periods of a bill, and one time in two zones, are always the same way apart. Jobs are not. */
static bool holds_ends(const struct picker *picker, size_t column)
{
    const struct preview *preview = picker->preview;
    int64_t shortest = INT64_MAX, longest = 0, start, end;

    for (size_t i = preview->first_data; i < preview->row_count; i++) {
        if (read_cell_time(row_cell(&preview->rows[i], picker->columns->time), &start) &&
            read_cell_time(row_cell(&preview->rows[i], column), &end)) {
            shortest = min_i64(shortest, end - start);
            longest = max_i64(longest, end - start);
        }
    }
    return shortest >= 0 && shortest < longest;
}

static void suggest_end_column(const struct picker *picker)
{
    const struct columns *columns = picker->columns;

    for (size_t i = 0; !picker->options->subject && i < columns->count; i++)
        if (i != columns->time && text_has_word(text_of(columns->all[i].name), END_WORDS) &&
            holds_ends(picker, i))
            task_warn(picker->task, "looks_like_jobs", 1,
                      arena_printf(&picker->task->arena,
                                   "column '%.60s' is not used: if each row is a job that runs "
                                   "until then, set end_column to it",
                                   columns->all[i].name));
}

static bool assign_end(const struct picker *picker)
{
    struct columns *columns = picker->columns;

    if (!picker_find(picker, "end_column", picker->options->end_column, &columns->end))
        return false;
    if (columns->all[columns->end].role == LOAD)
        return task_fail(picker->task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD("end_column"),
                         "column and end_column name the same column: change one");
    columns->all[columns->end].role = END;
    return true;
}

bool time_column_assign(const struct picker *picker)
{
    struct columns *columns = picker->columns;
    const char *wanted = picker->options->time_column;
    bool is_untimed = wanted && strcmp(wanted, "none") == 0;

    if (picker->options->end_column && !assign_end(picker))
        return false;
    if (!is_untimed && (wanted ? !picker_find(picker, "time_column", wanted, &columns->time)
                               : !guess_time(picker)))
        return false;
    if (columns->end != NO_COLUMN && (columns->time == NO_COLUMN || columns->time == columns->end))
        return task_fail(picker->task, FAULT_INVALID_TRACE, IN_FIELD("time_column"),
                         "a job needs a start as well as an end: set time_column to one of %s",
                         picker_list(picker, IGNORED, false));
    if (columns->time == NO_COLUMN)
        return is_untimed || check_no_unread_times(picker);
    if (columns->all[columns->time].role == LOAD)
        return task_fail(picker->task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD("time_column"),
                         "column and time_column name the same column: change one");
    columns->all[columns->time].role = TIME;
    find_notation(picker);
    columns->has_intervals = has_intervals(picker->preview, columns->time);
    if (columns->end == NO_COLUMN)
        suggest_end_column(picker);

    size_t next = columns->time + 1;
    struct text date = row_cell(&picker->preview->rows[picker->preview->first_data], columns->time);
    if (next < columns->count && columns->notation == WRITTEN_TIME &&
        holds_time_of_day(picker->preview, next) && !memchr(date.at, ':', text_length(date))) {
        columns->time_of_day = next;
        columns->all[next].role = TIME_OF_DAY_PART;
    }
    return true;
}

/* A large count of CPU seconds is not near the row's own time. */
bool time_column_has_twin(const struct picker *picker, size_t i)
{
    const struct columns *columns = picker->columns;
    const struct row *first = &picker->preview->rows[picker->preview->first_data];
    int64_t time, other;

    return text_has_word(text_of(columns->all[i].name), TIME_WORDS) &&
           profile_holds_epochs(profile_of(picker->preview, i)) &&
           read_cell_time(row_cell(first, columns->time), &time) &&
           read_cell_time(row_cell(first, i), &other) && other >= time - DAY_MS &&
           other <= time + DAY_MS;
}
