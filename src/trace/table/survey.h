/* Reads a table's first rows, and works out its delimiter and its heading from them. */
#ifndef TRACE_TABLE_SURVEY_H
#define TRACE_TABLE_SURVEY_H

#include "trace/table/preview.h"

bool survey_table(struct task *task, struct text text, const struct trace_options *options,
                  struct preview *preview);

#endif
