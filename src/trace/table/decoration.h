/* The lines of a text table that are not rows, and the dates that stand between rows. */
#ifndef TRACE_TABLE_DECORATION_H
#define TRACE_TABLE_DECORATION_H

#include "base/task.h"
#include "base/text.h"

/* A comment, a border, or what a database shell prints after its rows. The line is trimmed. */
bool decoration_is_line(struct text line);

/* Redraws the boxes of DuckDB, ClickHouse and SQLite in ASCII, if the text has any. */
bool decoration_redraw(struct task *task, struct text *text);

/* The time of a line that holds nothing else, as `date` prints; or empty text. */
struct text decoration_date_of(struct text line);

/* Whether such lines date the rows below them, as in `while :; do date; kubectl top pod; done`. */
bool decoration_dates_rows(struct text text);

#endif
