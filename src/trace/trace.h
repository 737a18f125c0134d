/*
 * A trace is a load for each step of a regular grid. The code in this folder reads files into one.
 */
#ifndef TRACE_TRACE_H
#define TRACE_TRACE_H

#include "base/task.h"
#include "base/zone.h"

enum combine { COMBINE_NONE, COMBINE_SUM, COMBINE_MAX };
enum aggregate { AGGREGATE_UNSET, AGGREGATE_MAX, AGGREGATE_MEAN, AGGREGATE_SUM, AGGREGATE_COUNT };
enum fill { FILL_NEIGHBOUR, FILL_ZERO };
enum decimal_mark { DECIMAL_UNKNOWN, DECIMAL_POINT, DECIMAL_COMMA };

/* Words in the names of the times at which something began and ended. */
#define START_WORDS "start|started|starttime|begin|began"
#define END_WORDS "end|ended|endtime|finish|finished|stop|stopped|complete|completed|completion"

/* Zeros mean "not given". */
struct trace_options {
    const char *column, *time_column, *end_column, *series;
    int combine, aggregate, fill, decimal_mark, date_order; /* the enums of those names */
    bool counter, per_second;
    double step_seconds;
    const struct zone *zone; /* for times that have no offset */

    const char *other_columns[2]; /* they hold something else, so they are not the load */
    bool has_price;               /* so a column of prices that is not used needs no warning */
    const char *subject;          /* what a second file holds, or NULL for the load */
    bool reads_prices;            /* and not load */
    bool every_column;            /* each column of numbers is a series, even with no `combine` */
};

/* Whether each row is one event, such as a request, and not a reading of a level. */
static inline bool adds_rows_up(const struct trace_options *options)
{
    return options->aggregate == AGGREGATE_SUM || options->aggregate == AGGREGATE_COUNT;
}

enum { MAX_SOURCE_NAMES = 50 };

struct names {
    const char *first[MAX_SOURCE_NAMES];
    size_t count; /* of all */
};

static inline void names_add(struct names *names, const char *name)
{
    if (names->count < MAX_SOURCE_NAMES)
        names->first[names->count] = name;
    names->count++;
}

/* Where in a file the load came from. */
struct trace_source {
    const char *time_column; /* or NULL */
    struct names columns, series;
};

struct trace {
    const struct trace_source *source; /* NULL unless it is from a file */
    double *load;
    size_t steps;
    double step_seconds; /* 0 if unknown */
    bool dated;
    int64_t start;     /* since 1970 if dated, and otherwise on the file's own timeline */
    int64_t sample_ms; /* the spacing of the file's samples, or 0 */
};

#endif
