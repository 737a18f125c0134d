/* What the readers of JSON records and of tables have in common. */
#ifndef API_REQUEST_RECORD_READER_H
#define API_REQUEST_RECORD_READER_H

#include "api/request/records.h"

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
