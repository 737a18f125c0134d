/* Decides which columns of a table hold the time, the load and the names of series. */
#ifndef TRACE_TABLE_ROLES_H
#define TRACE_TABLE_ROLES_H

#include "trace/table/columns.h"

bool roles_assign(struct task *task, const struct preview *preview,
                  const struct trace_options *options, struct columns *columns);

#endif
