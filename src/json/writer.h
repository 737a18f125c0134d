/*
 * Writes compact JSON straight into a buffer. jansson 2.14 would print 0.1 as 0.10000000000000001,
 * and needs a node for each number. `name` is NULL for the root and inside arrays, and is trusted.
 */
#ifndef JSON_WRITER_H
#define JSON_WRITER_H

#include <stdint.h>

#include "base/buffer.h"

/* `bracket` is '{' or '[' to open, and '}' or ']' to close. */
void emit_open(struct buffer *out, const char *name, char bracket);
void emit_close(struct buffer *out, char bracket);

/* Any bytes give valid JSON in printable ASCII: bad UTF-8 becomes U+FFFD. */
void emit_string(struct buffer *out, const char *name, const char *value);

/* Null if not finite. */
void emit_number(struct buffer *out, const char *name, double value);

void emit_time(struct buffer *out, const char *name, int64_t ms);
void emit_numbers(struct buffer *out, const char *name, const double *values, size_t count);
void emit_counts(struct buffer *out, const char *name, const int32_t *counts, size_t count);

#endif
