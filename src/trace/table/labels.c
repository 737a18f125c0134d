#include "trace/table/labels.h"

#include <strings.h>

#include "base/minmax.h"

enum { LOOK_AHEAD_BYTES = 1 << 18 };

#define METRIC_WORDS "series|metric|field|measurement"
#define SERIES_WORDS METRIC_WORDS "|name|label|target|host|instance|pod|node|service|job"
#define COMMENT_WORDS \
    "remark|remarks|comment|comments|note|notes|day|weekday|month|status|unit|units|description"

/* Such as "40MiB / 512MiB". */
static bool holds_measurements(struct text cell)
{
    const char *slash = memmem(cell.at, text_length(cell), " / ", 3);

    return slash && cell_number_style((struct text){.at = cell.at, .end = slash}) != NO_NUMBER;
}

/* One round of many hosts can fill the preview, so this looks through the rest of the file too. */
static bool comes_again_later(const struct preview *preview, struct text cell)
{
    struct text rest = preview->text;

    for (size_t line = preview->lines_before; line < preview->rows[preview->row_count - 1].line;
         line++)
        text_take_line(&rest);
    rest.end = rest.at + min_size(text_length(rest), LOOK_AHEAD_BYTES);
    return memmem(rest.at, text_length(rest), cell.at, text_length(cell)) != NULL;
}

/* A series' name comes again at another time. */
static bool keeps_changing(const struct preview *preview, size_t column, size_t time)
{
    const struct row *first = &preview->rows[preview->first_data];
    size_t later = 0;

    for (const struct row *row = first + 1; row < preview->rows + preview->row_count; row++) {
        for (const struct row *earlier = first; earlier < row; earlier++)
            if (text_equals(row_cell(earlier, column), row_cell(row, column)) &&
                !text_equals(row_cell(earlier, time), row_cell(row, time)))
                return false;
        later += !text_equals(row_cell(row, time), row_cell(first, time));
    }
    return later >= 2 && !comes_again_later(preview, row_cell(first, column));
}

/* Whether `series` asks for one of the column's cells, or the column holds several units. */
static bool is_asked_for(const struct preview *preview, const struct trace_options *options,
                         struct text name, size_t column)
{
    const struct row *first = &preview->rows[preview->first_data];
    bool is_unit = text_has_word(name, "unit|units");

    for (const struct row *row = first;
         (is_unit || options->series) && row < preview->rows + preview->row_count; row++) {
        struct text cell = row_cell(row, column);

        if ((is_unit && text_length(cell) > 0 && text_length(row_cell(first, column)) > 0 &&
             !text_equals(cell, row_cell(first, column))) ||
            (options->series && strcasecmp(cell.at, options->series) == 0))
            return true;
    }
    return false;
}

static bool is_label(const struct preview *preview, const struct columns *columns, size_t column)
{
    struct text name = text_of(columns->all[column].name);
    bool names_series = text_has_word(name, SERIES_WORDS) || columns->all[column].is_identifier;

    if (columns->all[column].role != IGNORED || columns->all[column].kind != CELL_TEXT ||
        holds_measurements(row_cell(&preview->rows[preview->first_data], column)))
        return false;
    return names_series || (columns->time != NO_COLUMN && !text_has_word(name, COMMENT_WORDS) &&
                            !keeps_changing(preview, column, columns->time));
}

static bool is_event_table(const struct trace_options *options)
{
    return adds_rows_up(options) && options->combine != COMBINE_MAX;
}

void labels_assign(const struct preview *preview, const struct trace_options *options,
                   struct columns *columns)
{
    columns->metric = NO_COLUMN;
    for (size_t i = 0; i < columns->count; i++) {
        struct text name = text_of(columns->all[i].name);
        bool is_asked = columns->all[i].role == IGNORED && columns->all[i].kind == CELL_TEXT &&
                        is_asked_for(preview, options, name, i);

        if (!is_asked && !is_label(preview, columns, i))
            continue;
        columns->all[i].role = LABEL;
        columns->labelled = true;
        columns->names_series |= is_asked || columns->all[i].is_identifier ||
                                 text_has_word(name, SERIES_WORDS) || is_event_table(options);
        if (columns->metric == NO_COLUMN && text_has_word(name, METRIC_WORDS))
            columns->metric = i;
    }
}

/*
 * Events have labels such as a URL, with too many values to make a series of each. They are told
 * apart only by the label that `series` asks for, or else by what they measure.
 */
static struct text label_of_event(const struct columns *columns, const char *wanted,
                                  const struct row *row)
{
    for (size_t i = 0; wanted && i < columns->count; i++) {
        struct text cell = row_cell(row, i);

        if (columns->all[i].role == LABEL &&
            memmem(cell.at, text_length(cell), wanted, strlen(wanted)))
            return cell;
    }
    return row_cell(row, columns->metric);
}

void labels_of_row(const struct columns *columns, const struct trace_options *options,
                   const struct row *row, struct buffer *name)
{
    if (is_event_table(options)) {
        struct text label = label_of_event(columns, options->series, row);

        buffer_append(name, label.at, text_length(label));
        return;
    }
    for (size_t i = 0; columns->labelled && i < columns->count; i++) {
        struct text label = row_cell(row, i);

        if (columns->all[i].role == LABEL && text_length(label) > 0) {
            buffer_add(name, name->length > 0 ? " " : "");
            buffer_append(name, label.at, text_length(label));
        }
    }
}

static void find_span(const struct series *series, int64_t *earliest, int64_t *latest)
{
    *earliest = INT64_MAX;
    *latest = INT64_MIN;
    for (size_t i = 0; i < series_length(series); i++) {
        int64_t time = series_samples(series)[i].time;
        *earliest = time < *earliest ? time : *earliest;
        *latest = time > *latest ? time : *latest;
    }
}

/*
 * A text column with an unfamiliar heading names series only if every row has a value in it and
 * those series overlap in time. Otherwise it holds comments.
 */
bool labels_are_comments(const struct columns *columns, const struct recording *recording,
                         size_t unlabelled_rows)
{
    int64_t earliest, latest, other_earliest, other_latest;

    if (!columns->labelled || columns->names_series || columns->load_count > 1 ||
        recording->series_count < 2)
        return false;
    find_span(&recording->series[0], &earliest, &latest);
    for (size_t i = 1; unlabelled_rows == 0 && i < recording->series_count; i++) {
        find_span(&recording->series[i], &other_earliest, &other_latest);
        if (other_earliest <= latest && earliest <= other_latest)
            return false;
    }
    return true;
}
