#include "trace/table/heading.h"

#include "base/number.h"

/* DuckDB names these under its heading. */
#define SQL_TYPES "int16|int32|int64|int128|uint64|float|double|varchar|timestamp with time zone"

/* Finds the most common length among rows with data, and the first such row of that length. */
static bool find_body(struct preview *preview)
{
    size_t lengths[PREVIEW_ROWS], most = 0;

    for (size_t i = 0; i < preview->row_count; i++)
        lengths[i] = row_count_data(&preview->rows[i]) > 0 ? preview->rows[i].count : 0;
    for (size_t i = 0; i < preview->row_count; i++) {
        size_t alike = 0;

        for (size_t j = i; lengths[i] > 0 && j < preview->row_count; j++)
            alike += lengths[j] == lengths[i];
        if (alike > most || (alike == most && lengths[i] > preview->width)) {
            most = alike;
            preview->width = lengths[i];
            preview->first_data = i;
        }
    }
    return most > 0;
}

/* A title may hold a number too, so where there are times, data starts at the first of them. */
static bool start_at_first_time(struct preview *preview)
{
    for (size_t column = 0; column < preview->width; column++) {
        if (preview_kind(preview, column, preview->first_data) != CELL_TIME)
            continue;

        size_t first = 0;
        while (cell_classify(row_cell(&preview->rows[first], column)) != CELL_TIME ||
               (first + 1 < preview->first_data && row_count_data(&preview->rows[first + 1]) == 0))
            first++;

        /* A row with a damaged time is data, to be refused, and not a heading. */
        while (first > 0 && row_count_data(&preview->rows[first - 1]) > 0 &&
               is_digit(text_first(row_cell(&preview->rows[first - 1], column))) &&
               preview->rows[first - 1].count >= preview->width)
            first--;
        preview->first_data = first;
        return true;
    }
    return false;
}

static bool ends_in_number(struct text cell)
{
    const char *space = memrchr(cell.at, ' ', text_length(cell));

    return space && cell_is_data((struct text){.at = space + 1, .end = cell.end});
}

/* Rows of missing or damaged values just above the first good row are data too. */
static bool belongs_to_data(const struct row *row, bool has_row_above)
{
    size_t missing = 0;

    for (size_t i = 0; i < row->count; i++)
        missing += cell_classify(row->cells[i]) == CELL_MISSING;
    if (row->count > 1)
        return row_count_data(row) > 0 || (missing == row->count && text_length(row->cells[0]) > 0);
    return missing > 0 || cell_looks_like_number(row->cells[0]) ||
           (has_row_above && ends_in_number(row->cells[0]));
}

static void start_at_first_number(struct preview *preview)
{
    const struct row *first = &preview->rows[preview->first_data];

    /* pandas heads a nameless column ",0". */
    if (first->count == 2 && text_length(first->cells[0]) == 0 &&
        text_is_one_of(first->cells[1], "0") && preview->first_data == 0 &&
        preview->row_count > 1) {
        preview->first_data++;
        return;
    }
    while (preview->first_data > 0 &&
           belongs_to_data(&preview->rows[preview->first_data - 1], preview->first_data > 1))
        preview->first_data--;
}

static bool is_units_row(const struct row *row, const struct row *above)
{
    struct text last = row_cell(row, row_width(row) - 1);

    return row_width(above) >= row_width(row) && row_width(above) > 0 &&
           (text_first(last) == '(' || text_is_one_of(last, SQL_TYPES) || text_first(last) == '[' ||
            (text_length(row_cell(row, 0)) == 0 && text_length(row_cell(above, 0)) > 0));
}

static void warn_of_heading(struct task *task, const struct row *heading)
{
    task_warn(task, "heading_assumed", 1,
              arena_printf(
                  &task->arena,
                  "took '%.*s' on line %zu as a heading: if it is a sample, write it as a number",
                  PRINT_TEXT(heading->cells[0]), heading->line));
}

/* Whether the cell is an HTTP status that the values below it come nowhere near. */
static bool is_status_code(const struct preview *preview, size_t column)
{
    struct text cell = row_cell(&preview->rows[preview->first_data], column);
    bool is_near = false;
    double code, value;

    if (!text_is_one_of(cell, "200|201|202|204|206|301|302|304|400|401|403|404|408|409|422|429|499|"
                              "500|502|503|504") ||
        !number_parse(cell, &code))
        return false;
    for (size_t i = preview->first_data + 1; code >= 300 && i < preview->row_count; i++)
        is_near |= number_parse(row_cell(&preview->rows[i], column), &value) && value > code / 2 &&
                   value < 2 * code;
    return !is_near;
}

/* How the cells of the first row with data differ from those below them. */
struct contrast {
    size_t words, numbered_names, bare_numbers, status_codes;
    bool starts_with_word, is_wanted;
};

static struct contrast contrast_first_row(const struct preview *preview, const char *wanted)
{
    const struct row *row = &preview->rows[preview->first_data];
    struct contrast contrast = {0};
    double number;

    for (size_t column = 0; column < row->count; column++) {
        struct text cell = row->cells[column];
        enum cell_kind below = preview_kind(preview, column, preview->first_data + 1);
        enum number_style style = cell_number_style(cell);

        if (below != CELL_NUMBER && below != CELL_TIME)
            continue;
        contrast.words += cell_is_word(cell);
        contrast.starts_with_word |= column == 0 && cell_is_word(cell);
        contrast.numbered_names +=
            style == NUMBERED_NAME &&
            cell_number_style(row_cell(row + 1, column)) != NUMBERED_NAME &&
            cell_number_style(row_cell(&preview->rows[preview->row_count - 1], column)) !=
                NUMBERED_NAME;
        contrast.bare_numbers += style == BARE_NUMBER;
        contrast.status_codes += is_status_code(preview, column);
        contrast.is_wanted |= wanted && text_equals(cell, text_of(wanted)) &&
                              !(number_parse(cell, &number) && number <= (double)row->count);
    }
    return contrast;
}

/* A heading such as "time,200,404" or "2xx,5xx" holds numbers, and so was taken for data. */
static void reconsider_first_row(struct task *task, const struct trace_options *options,
                                 struct preview *preview)
{
    const struct row *row = &preview->rows[preview->first_data];

    if (preview->first_data + 1 == preview->row_count)
        return;

    struct contrast contrast = contrast_first_row(preview, options->column);
    size_t names = contrast.words + contrast.numbered_names;
    bool only_codes = contrast.status_codes == contrast.bare_numbers;
    /* Under a row that can be the heading, a word is a damaged value, which must be refused. */
    if (preview->first_data > 0 && row[-1].count == row->count && row_count_data(row - 1) == 0 &&
        (contrast.numbered_names < 2 || contrast.numbered_names < row_count_data(row)))
        return;
    if (!contrast.is_wanted && !contrast.starts_with_word && !(names > 0 && only_codes) &&
        !(only_codes && contrast.status_codes > 1 && !text_equals(row->cells[0], row->cells[1])))
        return;
    if (!contrast.is_wanted && (names == 0 || !only_codes || row->count == 1))
        warn_of_heading(task, row);
    preview->first_data++;
    if (preview->first_data + 1 < preview->row_count && row_count_data(row + 1) == 0 &&
        is_units_row(row + 1, row))
        preview->first_data++;
}

/* Whether a row of one cell is the other row, written with another delimiter. */
static bool is_respelled(const struct row *row, const struct row *other)
{
    struct text rest = row->cells[0];

    for (size_t i = 0; i < other->count; i++) {
        while (rest.at < rest.end && strchr(",;|\t\" ", *rest.at))
            rest.at++;
        if (!text_skip(&rest, other->cells[i].at))
            return false;
    }
    return other->count > 1 && text_length(rest) <= 1;
}

static bool take_row_above(struct task *task, struct preview *preview)
{
    if (preview->first_data == 0)
        return true;

    const struct row *heading = &preview->rows[preview->first_data - 1];
    const struct row *data = heading + 1;
    if (preview->first_data > 1 && (is_units_row(heading, heading - 1) ||
                                    (heading->count == 1 && is_respelled(heading, heading - 1))))
        heading--;
    if (row_width(heading) == 1 && row_width(data) > 1)
        return true; /* a title */
    if (heading->count < row_width(data))
        return task_fail(task, FAULT_INVALID_TRACE, ON_LINE(data->line),
                         "line %zu has %zu cells but the heading has %zu: name every column, and "
                         "quote any cell that holds the delimiter",
                         data->line, row_width(data), heading->count);
    if (heading->count == 1 && ends_in_number(heading->cells[0]))
        warn_of_heading(task, heading);
    preview->heading = heading;
    preview->width = heading->count;
    return true;
}

bool heading_find(struct task *task, const struct trace_options *options, struct preview *preview)
{
    if (!find_body(preview))
        return task_fail(task, FAULT_UNREADABLE_BODY, ON_LINE(1),
                         "the body is not JSON, and its first %d rows hold no numbers: send JSON, "
                         "or a table with a row for each sample",
                         PREVIEW_ROWS);
    if (preview->row_count == 1 && row_count_data(preview->rows) > 2 && !options->column)
        return task_fail(task, FAULT_AMBIGUOUS_TRACE, ON_LINE(preview->rows->line),
                         "line %zu is the only row: put each sample on a line of its own, or send "
                         "a JSON array such as [1, 2, 3]",
                         preview->rows->line);
    if (!start_at_first_time(preview))
        start_at_first_number(preview);
    reconsider_first_row(task, options, preview);
    return take_row_above(task, preview);
}

bool heading_is_repeated(const struct preview *preview, const struct row *row)
{
    const struct row *heading = preview->heading;

    if (!heading || (row->count == 1 && is_respelled(row, heading)))
        return heading != NULL;
    for (size_t i = row->count; i-- > 0;)
        if (!text_equals(row->cells[i], row_cell(heading, i)) &&
            (i > 0 || row->count == 1 || cell_classify(heading->cells[0]) != CELL_TIME))
            return false;
    /* Under a heading of numbers, a row of data may happen to be the same. */
    return row_count_data(heading) < heading->count ||
           cell_number_style(heading->cells[0]) != BARE_NUMBER;
}
