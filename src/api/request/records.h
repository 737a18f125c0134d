/*
 * Reads a parameter that is a list of records, such as events. They come as JSON objects, or as a
 * table with a row for each.
 */
#ifndef API_REQUEST_RECORDS_H
#define API_REQUEST_RECORDS_H

#include "api/request/record_reader.h"

/*
 * In a table, a file option such as server_types.name=type gives a field's column. Any other value
 * is the field's in every row, and `none` leaves the field out.
 */
bool record_list_read(struct task *task, const struct record_kind *kind, struct records records,
                      const struct input *input, struct record_list *list);

/* Says in the task's fault which record it is about, and returns false. `name` may be NULL. */
bool record_list_blame(struct task *task, const struct record_kind *kind, size_t index,
                       const char *name);

#endif
