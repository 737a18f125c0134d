/* A table's columns, and the role that each has. */
#ifndef TRACE_TABLE_COLUMNS_H
#define TRACE_TABLE_COLUMNS_H

#include "trace/table/preview.h"

#define NO_COLUMN SIZE_MAX

enum role { IGNORED, TIME, TIME_OF_DAY_PART, END, LOAD, LABEL, COMPANION };

enum time_notation {
    WRITTEN_TIME,
    EPOCH_TIME,
    SPREADSHEET_DAYS,
    COMPACT_DATE, /* from 20260504 to 20260504100000 */
    ELAPSED_TIME
};

struct column {
    const char *name; /* its heading, or its number */
    enum cell_kind kind;
    enum role role;
    bool is_identifier; /* its numbers name things, and measure nothing */
};

struct columns {
    struct column *all;
    size_t count;
    size_t load_count;             /* 0 if the rows are only counted */
    size_t time, time_of_day, end; /* or NO_COLUMN */
    enum time_notation notation;
    bool has_intervals;  /* what looks like an offset is the end, as in "2026-05-14 10:00-11:00" */
    double elapsed_unit; /* in milliseconds */
    size_t metric;       /* for events: the label that says what is measured, or NO_COLUMN */
    bool labelled;       /* some column has the role LABEL */
    bool names_series;   /* and is headed like one that does name series */
};

#endif
