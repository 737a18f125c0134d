/* Finds each workload's HPA, and what drives it. */
#ifndef SCAN_AUTOSCALERS_H
#define SCAN_AUTOSCALERS_H

#include "scan/owners.h"

bool autoscalers_read(struct source *source, const struct queries *queries, struct times hours,
                      const struct owners *owners);

#endif
