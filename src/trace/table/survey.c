#include "trace/table/survey.h"

#include "trace/table/decoration.h"
#include "trace/table/heading.h"

/* How the first rows look under one delimiter. */
struct trial {
    size_t data_rows;     /* rows that it splits, and that hold a number or a time */
    size_t paired_rows;   /* those that hold two or more */
    size_t heading_cells; /* in the row above the first with data, or 0 */
    size_t first_line;
    bool has_time; /* in a cell of its own */
};

static struct trial try_delimiter(struct task *task, const struct preview *preview, char delimiter)
{
    struct rows rows = {.task = task,
                        .rest = preview->text,
                        .delimiter = delimiter,
                        .line = preview->lines_before,
                        .dates = preview->has_date_lines ? DATE_LINES_SKIPPED : NO_DATE_LINES};
    struct trial trial = {0};
    struct row row;

    for (size_t i = 0; i < PREVIEW_ROWS && rows_next(&rows, &row); i++) {
        size_t data = row_count_data(&row);

        if (trial.first_line == 0 && data == 0)
            trial.heading_cells = row.count;
        else if (trial.first_line == 0)
            trial.first_line = row.line;
        trial.data_rows += data > 0 && (row.count > 1 || delimiter == NO_DELIMITER);
        trial.paired_rows += data > 1;
        trial.has_time |= data > 1 && cell_classify(row.cells[0]) == CELL_TIME;
    }
    rows_free(&rows);
    return trial;
}

/* Rows such as "12,5" and "1 200" are one number or two. */
static bool resolve_split_numbers(struct task *task, struct trial trial,
                                  const struct trace_options *options, struct preview *preview)
{
    /* "10:00:00,5" could be one time, but then the table would have no load. */
    if ((trial.paired_rows == 0 || trial.has_time) && preview->delimiter != ' ')
        return true;
    if (trial.paired_rows == 0 || trial.heading_cells == 1 ||
        (trial.heading_cells == 0 && options->decimal_mark != DECIMAL_UNKNOWN))
        preview->delimiter = NO_DELIMITER;
    else if (trial.heading_cells == 0 && !options->column && !options->time_column)
        return task_fail(task, FAULT_AMBIGUOUS_TRACE, ON_LINE(trial.first_line),
                         "from line %zu on, each row could be one number or two columns: set "
                         "decimal_mark for the first reading or column for the second, or add a "
                         "heading",
                         trial.first_line);
    return true;
}

static bool find_delimiter(struct task *task, const struct trace_options *options,
                           struct preview *preview)
{
    /*
     * The later ones also occur inside cells, so an earlier one wins if it fits half as many rows.
     */
    static const char delimiters[] = {'\t', ';', '|', ',', ' '};
    struct trial trials[sizeof delimiters], unsplit = try_delimiter(task, preview, NO_DELIMITER);
    size_t most = 0, best = 0;

    for (size_t i = 0; i < sizeof delimiters; i++) {
        trials[i] = try_delimiter(task, preview, delimiters[i]);
        most = trials[i].data_rows > most ? trials[i].data_rows : most;
    }
    while (2 * trials[best].data_rows < most)
        best++;
    preview->delimiter = delimiters[best];
    if (most == 0 || unsplit.data_rows > trials[best].data_rows)
        preview->delimiter = NO_DELIMITER;
    else if (unsplit.data_rows == trials[best].data_rows)
        return resolve_split_numbers(task, trials[best], options, preview);
    return true;
}

static bool take_sep_line(struct preview *preview)
{
    struct text rest = preview->text, line = text_take_line(&rest);

    text_skip(&line, "\"");
    if (text_length(line) < 5 || text_length(line) > 6 || strncasecmp(line.at, "sep=", 4) != 0)
        return false;
    *preview = (struct preview){.text = rest, .lines_before = 1, .delimiter = line.at[4]};
    return true;
}

static bool copy_rows(struct task *task, struct preview *preview)
{
    struct rows rows = preview_rows(task, preview);
    struct row row;

    while (preview->row_count < PREVIEW_ROWS && rows_next(&rows, &row)) {
        struct text *cells = arena_alloc(&task->arena, row.count, sizeof *cells);

        for (size_t i = 0; cells && i < row.count; i++)
            cells[i] =
                text_of(arena_copy(&task->arena, row.cells[i].at, text_length(row.cells[i])));
        preview->rows[preview->row_count++] =
            (struct row){.cells = cells, .count = row.count, .line = row.line};
    }
    preview->complete = rows.rest.at == rows.rest.end;
    rows_free(&rows);
    return rows_check(&rows) && task_ok(task);
}

/* A comment just above the first row is its heading if it has as many cells, as sadf's does. */
static struct text find_heading_comment(struct task *task, const struct preview *preview)
{
    struct text rest = preview->text, line = text_of("");
    const struct row *first = &preview->rows[preview->first_data];
    struct row row = {0};

    for (size_t number = preview->lines_before + 1; number < first->line; number++)
        line = text_trim(text_take_line(&rest));

    struct rows rows = {.task = task, .rest = line, .delimiter = preview->delimiter};
    bool fits = text_skip(&rows.rest, "# ") && first->count > 1 && rows_next(&rows, &row) &&
                row.count == first->count && row_count_data(&row) < row.count;
    rows_free(&rows);
    if (!fits)
        return text_of("");

    /* Only the first cell is kept, so that a later section's heading is noticed too. */
    const char *delimiter = memchr(line.at + 2, preview->delimiter, text_length(line) - 2);
    return (struct text){.at = line.at, .end = delimiter ? delimiter + 1 : line.end};
}

bool survey_table(struct task *task, struct text text, const struct trace_options *options,
                  struct preview *preview)
{
    *preview = (struct preview){.text = text, .has_date_lines = decoration_dates_rows(text)};
    if ((!take_sep_line(preview) && !find_delimiter(task, options, preview)) ||
        !copy_rows(task, preview) || !heading_find(task, options, preview))
        return false;
    if (!preview->heading)
        preview->heading_comment = find_heading_comment(task, preview);
    if (text_length(preview->heading_comment) == 0)
        return task_ok(task);
    preview->row_count = 0;
    return copy_rows(task, preview) && heading_find(task, options, preview);
}
