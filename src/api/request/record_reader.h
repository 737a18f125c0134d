/* A kind of record, and what its readers for JSON and for tables have in common. */
#ifndef API_REQUEST_RECORD_READER_H
#define API_REQUEST_RECORD_READER_H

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

struct record_reader {
    struct task *task;
    const struct record_kind *kind;
    const struct input *input;
    struct record_list *list;
};

/* Capitals do not matter. Returns NULL if there is no such field. */
const struct setting *record_field_named(const struct record_kind *kind, const char *name);

/* All of them, with commas between, for a message. */
const char *record_field_names(const struct record_reader *reader);

/* Fails, and suggests the field that may have been meant. */
bool record_refuse_field(const struct record_reader *reader, const char *name);

/* Adds a copy of `blank` to the list. If the list is full, fails and returns NULL. */
void *record_add(const struct record_reader *reader, const void *blank);

/* The option's whole name, such as events.decimal_mark. */
const char *record_option_name(const struct record_reader *reader, const char *name);

#endif
