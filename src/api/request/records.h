/*
 * Reads a parameter that is a list of records, such as events. They come as JSON objects, or as a
 * table with a row for each.
 */
#ifndef API_REQUEST_RECORDS_H
#define API_REQUEST_RECORDS_H

#include "api/request/input.h"

/* A field of this group is text, which JSON may also give as an array of words. */
enum { FIELD_OF_WORDS = 1 };

/* A table must have a column for a field of this group. */
enum { FIELD_REQUIRED = 2 };

struct record_kind {
    const char *parameter, *noun; /* such as "events" and "event" */
    const struct setting *fields;
    const void *blank; /* a record with no field set */
    size_t size, most;
};

struct record_list {
    void *all;
    size_t count;
    enum date_order date_order; /* as the options give it */
};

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
