/* Finds the columns whose numbers are names, such as a host's ID or the number of a core. */
#ifndef TRACE_TABLE_IDENTIFIERS_H
#define TRACE_TABLE_IDENTIFIERS_H

#include "trace/table/picker.h"

/* Call it once the time column is known. Those that tell series apart get the kind CELL_TEXT. */
void identifiers_mark(const struct picker *picker);

#endif
