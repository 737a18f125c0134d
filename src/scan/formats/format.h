/* A way to write a scan's report. Names come from other people, so each format quotes them. */
#ifndef SCAN_FORMATS_FORMAT_H
#define SCAN_FORMATS_FORMAT_H

#include "scan/report.h"

struct report_format {
    const char *name, *content_type;
    void (*write)(struct task *task, struct buffer *out, const struct report *report);
};

extern const struct report_format report_text, report_json, report_csv, report_patches,
    report_pools;

#endif
