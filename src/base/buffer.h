/* A growable byte buffer in an arena. A failed append is dropped, and sets the arena's state. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include <string.h>

#include "base/arena.h"
#include "base/text.h"

/* Set `arena`, and zero the rest. `data` is an arena block. */
struct buffer {
    struct arena *arena;
    char *data;
    size_t length, capacity;
};

bool buffer_grow(struct buffer *buffer, size_t extra);

/* Returns room for `extra` more bytes, or NULL. The caller fills it and adds to `length`. */
static inline char *buffer_reserve(struct buffer *buffer, size_t extra)
{
    if (extra >= buffer->capacity - buffer->length && !buffer_grow(buffer, extra))
        return NULL;
    return buffer->data + buffer->length;
}

static inline bool buffer_append(struct buffer *buffer, const void *bytes, size_t length)
{
    char *end = buffer_reserve(buffer, length);

    if (!end)
        return false;
    memcpy(end, bytes, length);
    buffer->length += length;
    return true;
}

static inline void buffer_add(struct buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Valid until the next append. */
static inline struct text buffer_contents(const struct buffer *buffer)
{
    return buffer->data ? (struct text){.at = buffer->data, .end = buffer->data + buffer->length}
                        : text_of("");
}

/* The contents as a string, valid until the next append; "" after a failure. */
const char *buffer_text(struct buffer *buffer);

void buffer_free(struct buffer *buffer);

/* Goes on from the present column, breaks lines between words, and ends the last one. */
void buffer_add_wrapped(struct buffer *buffer, const char *text, size_t indent, size_t width);

#endif
