/* A report as JSON. */
#ifndef SCAN_FORMATS_JSON_H
#define SCAN_FORMATS_JSON_H

#include "scan/formats/format.h"

/* One workload, with its chart. */
void write_workload_json(struct buffer *out, const struct finding *finding);

#endif
