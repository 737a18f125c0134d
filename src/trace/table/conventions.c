#include "trace/table/conventions.h"

#include <math.h>
#include <stdio.h>

#include "base/epoch.h"

/* Spreadsheets count days from 1899-12-30. */
#define SPREADSHEET_1970 25569.0

struct conventions conventions_begin(const struct trace_options *options)
{
    return (struct conventions){
        .mark = options->decimal_mark == DECIMAL_COMMA ? ',' : '.',
        .order = (enum date_order)options->date_order,
        .other_mark = {.fits = options->decimal_mark == DECIMAL_UNKNOWN},
        .other_order = {.fits = options->date_order == DATE_ORDER_UNKNOWN},
        .earliest = {INT64_MAX, INT64_MAX},
        .latest = {INT64_MIN, INT64_MIN},
    };
}

static void note_difference(struct alternative *alternative, struct text cell, size_t line)
{
    if (alternative->line == 0) {
        alternative->line = line;
        snprintf(alternative->cell, sizeof alternative->cell, "%.*s", PRINT_TEXT(cell));
    }
}

bool conventions_quantity(struct conventions *conventions, struct text cell, size_t line,
                          struct quantity *quantity)
{
    bool readable = cell_quantity(cell, conventions->mark, quantity);
    struct quantity other;

    if (!conventions->other_mark.fits)
        return readable;
    if (!memchr(cell.at, '.', text_length(cell)) && !memchr(cell.at, ',', text_length(cell))) {
        conventions->highest_unmarked = fmax(conventions->highest_unmarked, quantity->value);
        return readable;
    }
    conventions->other_mark.fits = cell_quantity(cell, ',', &other);
    if (conventions->other_mark.fits && !readable) {
        conventions->mark = ',';
        conventions->other_mark.fits = false;
        conventions->read_again = true;
    }
    conventions->highest_marked = fmax(conventions->highest_marked, quantity->value);
    note_difference(&conventions->other_mark, cell, line);
    return readable;
}

static void change_to_month_first(struct conventions *conventions)
{
    conventions->order = MONTH_FIRST;
    conventions->other_order.fits = false;
    conventions->read_again = true;
}

static enum timestamp_form read_written(struct conventions *conventions, struct text cell,
                                        size_t line, struct written_time *time)
{
    enum timestamp_form form = timestamp_read(cell, conventions->order, time);
    int64_t readings[2] = {time->ms, time->ms};
    struct written_time other;

    if (!conventions->other_order.fits || form == TIME_OF_DAY)
        return form;
    if (form != TIMESTAMP_CERTAIN) {
        conventions->other_order.fits = timestamp_read(cell, MONTH_FIRST, &other);
        readings[1] = other.ms;
        if (conventions->other_order.fits && form == NOT_A_TIMESTAMP)
            change_to_month_first(conventions);
        note_difference(&conventions->other_order, cell, line);
    }
    conventions->has_clock |= time->ms % DAY_MS != 0;
    for (size_t i = 0; i < 2; i++) {
        conventions->earliest[i] =
            readings[i] < conventions->earliest[i] ? readings[i] : conventions->earliest[i];
        conventions->latest[i] =
            readings[i] > conventions->latest[i] ? readings[i] : conventions->latest[i];
    }
    return form;
}

static bool read_compact(double number, int64_t *ms)
{
    char digits[] = "000000000000000", written[TIMESTAMP_SIZE];
    int length = snprintf(digits, sizeof digits, "%.0f", number);

    if (number != floor(number) || length < 8 || length > 14 || length % 2 != 0)
        return false;
    digits[length] = '0';
    snprintf(written, sizeof written, "%.4s-%.2s-%.2s %.2s:%.2s:%.2s", digits, digits + 4,
             digits + 6, digits + 8, digits + 10, digits + 12);
    return timestamp_parse(text_of(written), DAY_FIRST, ms) == TIMESTAMP_CERTAIN;
}

static bool read_numeric(struct conventions *conventions, const struct columns *columns,
                         struct text cell, size_t line, int64_t *ms)
{
    struct quantity quantity;

    /* A program may have written the times, and a spreadsheet the values. */
    if (columns->notation == ELAPSED_TIME
            ? !conventions_quantity(conventions, cell, line, &quantity)
            : !cell_quantity_either_mark(cell, &quantity))
        return false;
    if (text_length(quantity.unit) > 0 && !text_is_one_of(quantity.unit, "s"))
        return false;
    if (columns->notation == COMPACT_DATE)
        return read_compact(quantity.value, ms);
    if (columns->notation == EPOCH_TIME)
        return timestamp_from_epoch(quantity.value, ms);

    double time = columns->notation == ELAPSED_TIME
                      ? quantity.value * columns->elapsed_unit
                      : round((quantity.value - SPREADSHEET_1970) * 86400) * 1000;
    if (!(time >= (double)TIMESTAMP_MIN && time <= (double)TIMESTAMP_MAX))
        return false;
    *ms = llround(time);
    return true;
}

enum timestamp_form conventions_time(struct conventions *conventions, const struct columns *columns,
                                     struct text cell, size_t line, struct written_time *time)
{
    *time = (struct written_time){.has_offset = columns->notation == EPOCH_TIME};
    if (columns->notation == WRITTEN_TIME)
        return read_written(conventions, cell, line, time);
    return read_numeric(conventions, columns, cell, line, &time->ms) ? TIMESTAMP_CERTAIN
                                                                     : NOT_A_TIMESTAMP;
}

/* A point is a decimal point, unless the file is European or 1.200 stands beside 850. */
static bool mark_is_clear(const struct conventions *conventions, char delimiter)
{
    const struct alternative *alternative = &conventions->other_mark;

    if (!alternative->fits || alternative->line == 0 || delimiter == ',')
        return true;
    return delimiter != ';' && !strchr(alternative->cell, ',') &&
           (conventions->highest_unmarked < 100 || conventions->highest_marked >= 100);
}

bool conventions_resolve(struct task *task, struct conventions *conventions, char delimiter)
{
    const struct alternative *mark = &conventions->other_mark, *order = &conventions->other_order;

    if (!mark_is_clear(conventions, delimiter)) {
        fault_add_choice(&task->fault, "point");
        fault_add_choice(&task->fault, "comma");
        return task_fail(task, FAULT_AMBIGUOUS_TRACE, FIELD_ON_LINE("decimal_mark", mark->line),
                         "'%s' on line %zu could have a decimal mark or a thousands separator: set "
                         "decimal_mark to point or comma",
                         mark->cell, mark->line);
    }
    if (!order->fits || order->line == 0)
        return true;

    /* Read in the wrong order, a trace that runs past midnight jumps by a month. */
    int64_t span = conventions->latest[0] - conventions->earliest[0];
    int64_t other_span = conventions->latest[1] - conventions->earliest[1];
    if (conventions->has_clock && span > 10 * other_span) {
        change_to_month_first(conventions);
        return false;
    }
    if (conventions->has_clock && other_span > 10 * span)
        return true;
    fault_add_choice(&task->fault, "day_first");
    fault_add_choice(&task->fault, "month_first");
    return task_fail(task, FAULT_AMBIGUOUS_TRACE, FIELD_ON_LINE("date_order", order->line),
                     "'%s' on line %zu could have the day or the month first: set date_order to "
                     "day_first or month_first",
                     order->cell, order->line);
}
