/* What choosing the time column and choosing the load columns have in common. */
#ifndef TRACE_TABLE_PICKER_H
#define TRACE_TABLE_PICKER_H

#include "trace/table/columns.h"

struct picker {
    struct task *task;
    const struct preview *preview;
    const struct trace_options *options;
    struct columns *columns;
};

/* What the previewed numbers in one column are like. */
struct profile {
    size_t count, epoch_like, serial_like, compact_like;
    bool rising, varies, counting, fractional;
};

struct profile profile_of(const struct preview *preview, size_t column);
bool profile_holds_epochs(struct profile profile);

/* The names of all columns, or of those with a role, for a message and as the fault's choices. */
const char *picker_list(const struct picker *picker, enum role role, bool all);

/* Returns how many columns have this name or number. */
size_t columns_look_up(const struct columns *columns, const char *wanted, size_t *found);

/* Fails, blaming `field`, unless exactly one has it. */
bool picker_find(const struct picker *picker, const char *field, const char *wanted, size_t *found);

#endif
