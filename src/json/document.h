/*
 * Reads JSON. jansson judges and keeps the structure, but arrays of numbers at the top of a
 * document go straight into plain arrays: as tree nodes they would take most of a request's time.
 */
#ifndef JSON_DOCUMENT_H
#define JSON_DOCUMENT_H

#include <jansson.h>

#include "base/task.h"
#include "base/text.h"

struct numbers {
    double *values;
    size_t count;
};

/* Lives in the task's arena: there is nothing to release. */
struct document {
    json_t *root;
    struct bulk_array *arrays;
    size_t array_count;
};

bool document_parse(struct task *task, struct text text, struct document *document);

/* The numbers that `value` stands for, if it is such an array; in the tree it is empty. */
const struct numbers *document_numbers(const struct document *document, const json_t *value);

/* "a string", "null" and so on, for messages. */
const char *document_type_name(const json_t *value);

#endif
