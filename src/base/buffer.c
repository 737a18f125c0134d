#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>

enum { FIRST_CAPACITY = 256 };

bool buffer_grow(struct buffer *buffer, size_t extra)
{
    size_t needed = buffer->length + extra + FIRST_CAPACITY;
    size_t capacity = needed > 2 * buffer->capacity ? needed : 2 * buffer->capacity;
    char *data = arena_realloc(buffer->arena, buffer->data, buffer->length, capacity);

    if (!data)
        return false;
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);

    char *end = buffer_reserve(buffer, length + 1);
    if (!end)
        return;
    va_start(arguments, format);
    vsnprintf(end, length + 1, format, arguments);
    va_end(arguments);
    buffer->length += length;
}

const char *buffer_text(struct buffer *buffer)
{
    char *end = buffer_reserve(buffer, 1);

    if (!end)
        return "";
    *end = '\0';
    return buffer->data;
}

void buffer_free(struct buffer *buffer)
{
    arena_free(buffer->arena, buffer->data);
    *buffer = (struct buffer){.arena = buffer->arena};
}

void buffer_add_wrapped(struct buffer *buffer, const char *text, size_t indent, size_t width)
{
    size_t column = 0;

    while (column < buffer->length && buffer->data[buffer->length - 1 - column] != '\n')
        column++;
    for (const char *word = text; *word;) {
        size_t length = strcspn(word, " ");

        if (word > text && column + 1 + length > width) {
            buffer_printf(buffer, "\n%*s", (int)indent, "");
            column = indent;
        } else if (word > text) {
            buffer_add(buffer, " ");
            column++;
        }
        buffer_append(buffer, word, length);
        column += length;
        word += length + strspn(word + length, " ");
    }
    buffer_add(buffer, "\n");
}
