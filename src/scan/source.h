/* Reads labelled series from Prometheus, a page at a time. */
#ifndef SCAN_SOURCE_H
#define SCAN_SOURCE_H

#include "prometheus/client.h"
#include "scan/rows.h"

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

#endif
