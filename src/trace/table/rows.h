/* Splits delimited text into rows of trimmed cells, passing over blank lines and comments. */
#ifndef TRACE_TABLE_ROWS_H
#define TRACE_TABLE_ROWS_H

#include "base/buffer.h"
#include "base/task.h"
#include "base/text.h"

enum { MAX_COLUMNS = 2048, NO_DELIMITER = '\n' };

struct row {
    const struct text *cells;
    size_t count;
    size_t line;
};

/* What becomes of lines that hold only a date. */
enum date_lines { NO_DATE_LINES, DATE_LINES_SKIPPED, DATE_LINES_AS_COLUMN };

/* Set the first six members, with `line` as the number of lines before the text. */
struct rows {
    struct task *task;
    struct text rest;
    char delimiter; /* a space stands for any run of spaces */
    size_t line;
    struct text heading_comment; /* a comment that starts like this is a row, if it is not empty */
    enum date_lines dates;
    struct text date; /* of the last such line */
    size_t blank_lines;
    const char *error; /* why the row on `line` could not be split, which ends the rows */

    struct text *cells;
    size_t count;
    struct buffer unquoted; /* cells that libcsv has read, each ended by a NUL */
    bool row_ended;
};

/* False at the end, or after a flaw or a failed allocation. The row lasts until the next call. */
bool rows_next(struct rows *rows, struct row *row);
void rows_free(struct rows *rows);

/* False, with a fault, if a flaw ended the rows. */
bool rows_check(const struct rows *rows);

/* Empty past the row's end. */
static inline struct text row_cell(const struct row *row, size_t column)
{
    return column < row->count ? row->cells[column] : text_of("");
}

/* How many cells hold a number or a time. */
size_t row_count_data(const struct row *row);

/* The cells up to the last that is not empty. */
static inline size_t row_width(const struct row *row)
{
    size_t width = row->count;

    while (width > 0 && text_length(row->cells[width - 1]) == 0)
        width--;
    return width;
}

#endif
