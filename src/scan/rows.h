/* Labelled series at evenly spaced times, as read from Prometheus's replies. */
#ifndef SCAN_ROWS_H
#define SCAN_ROWS_H

#include "base/buffer.h"
#include "base/task.h"

/* Evenly spaced times, in seconds. */
struct times {
    int64_t end, step;
    size_t count;
};

static inline int64_t time_at(struct times times, size_t point)
{
    return times.end - (int64_t)(times.count - 1 - point) * times.step;
}

static inline struct times last_time_of(struct times times)
{
    times.count = 1;
    return times;
}

struct label {
    const char *name, *value;
};

struct row {
    struct text key; /* its labels as the source wrote them */
    struct label *labels;
    size_t label_count;
    double *values; /* one for each time, or NaN */
};

struct rows {
    struct row *all; /* an arena block */
    size_t count;
};

/* A label's value, or "". */
const char *row_label(const struct row *row, const char *name);

/* The rows that the pages of one query have given so far. They are in the buffer's arena. */
struct collection {
    struct times times; /* of the whole query */
    struct buffer rows;
};

/* The task is the page's own, and may end before the collection does. */
bool collection_add_page(struct task *task, struct collection *collection, struct text reply);

struct rows collection_rows(const struct collection *collection);

#endif
