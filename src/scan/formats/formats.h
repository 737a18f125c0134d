/* The ways to write a scan's report. Names come from other people, so each format quotes them. */
#ifndef SCAN_FORMATS_FORMATS_H
#define SCAN_FORMATS_FORMATS_H

#include "scan/report.h"

struct report_format {
    const char *name, *content_type;
    void (*write)(struct task *task, struct buffer *out, const struct report *report);
};

extern const struct report_format report_text, report_json, report_csv, report_patches,
    report_pools;

/* If there is none of this name, fails and returns NULL. */
const struct report_format *report_format_find(struct task *task, const char *name);

/* The text with every byte that is not plain ASCII replaced, for a terminal or a comment. */
const char *printable(struct arena *arena, const char *text);

/* What to do, in a few words. */
const char *describe_change(struct arena *arena, const struct finding *finding);

/* One YAML document. The finding must have a change. */
void write_patch(struct buffer *out, const struct finding *finding);

/* One workload as JSON, with its chart. */
void write_workload_json(struct buffer *out, const struct finding *finding);

#endif
