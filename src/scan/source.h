/* Reads labelled series from Prometheus, a page at a time. */
#ifndef SCAN_SOURCE_H
#define SCAN_SOURCE_H

#include "prometheus/client.h"

/* Evenly spaced times, in seconds. */
struct times {
    int64_t end, step;
    size_t count;
};

static inline int64_t time_at(struct times times, size_t point)
{
    return times.end - (int64_t)(times.count - 1 - point) * times.step;
}

struct label {
    const char *name, *value;
};

struct row {
    const char *key; /* its labels as the source wrote them */
    struct label *labels;
    size_t label_count;
    double *values; /* one for each time, or NaN */
};

struct rows {
    struct row *all; /* an arena block */
    size_t count;
};

/* Set the first three members, and zero the rest. */
struct source {
    struct task *task;
    struct prometheus *prometheus;
    const atomic_bool *stopping;

    void *transfers;    /* the connection that its queries share */
    size_t page_points; /* lowered whenever a page is refused */
};

/* A page that is refused is halved and tried again. */
bool source_read(struct source *source, const char *promql, struct times times, struct rows *rows);

void source_end(struct source *source);

/* Frees the values. The labels last as long as the task. */
void source_free_rows(struct task *task, struct rows *rows);

/* A label's value, or "". */
const char *row_label(const struct row *row, const char *name);

#endif
