/* The rows in the body of a table that are not samples. */
#ifndef TRACE_TABLE_OTHER_ROWS_H
#define TRACE_TABLE_OTHER_ROWS_H

#include "trace/table/columns.h"
#include "trace/table/preview.h"

#define TOTAL_WORDS "total|totals|total:|grand total|sum|average|average:|mean"

/* Whether the row has names, and no numbers, in the columns of numbers and times. */
bool row_starts_another_table(const struct preview *preview, const struct columns *columns,
                              const struct row *row);

bool row_is_summary(const struct columns *columns, const struct row *row);

/* sar and sadf note a reboot in a row of its own. */
bool row_is_restart_note(const struct row *row);

#endif
