/* Finds a format for a report by its name. */
#ifndef SCAN_FORMATS_CATALOGUE_H
#define SCAN_FORMATS_CATALOGUE_H

#include "scan/formats/format.h"

/* Ends with NULL. */
extern const struct report_format *const report_formats[];

/* If there is none of this name, fails and returns NULL. */
const struct report_format *report_format_find(struct task *task, const char *name);

#endif
