/*
 * A preview is a table's first rows, from which we work out its delimiter, heading and column
 * types.
 */
#ifndef TRACE_TABLE_PREVIEW_H
#define TRACE_TABLE_PREVIEW_H

#include "trace/table/cell.h"
#include "trace/table/rows.h"
#include "trace/trace.h"

enum { PREVIEW_ROWS = 100 };

struct preview {
    struct text text; /* after any sep= line */
    size_t lines_before;
    char delimiter;
    struct text heading_comment; /* see struct rows */
    bool has_date_lines;
    bool complete; /* no rows follow these */

    struct row rows[PREVIEW_ROWS];
    size_t row_count;
    size_t first_data, width;
    const struct row *heading; /* or NULL */
};

/* Starts to read the whole table, from its first line. */
struct rows preview_rows(struct task *task, const struct preview *preview);

/* What most of a column's cells are, from row `first` on, leaving aside the missing ones. */
enum cell_kind preview_kind(const struct preview *preview, size_t column, size_t first);

#endif
