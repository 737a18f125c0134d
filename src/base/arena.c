#include "base/arena.h"

#include <assert.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(__SANITIZE_ADDRESS__) || defined(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
#define SHARE_BLOCKS false /* so that the sanitizer sees the end of every allocation */
#else
#define SHARE_BLOCKS true
#endif

enum {
    ALIGNMENT = _Alignof(max_align_t),
    SHARED_BLOCK = 16 << 10,
    SMALL_REQUEST = 8 << 20 /* only these may use the last eighth of the budget */
};

struct arena_block {
    struct arena_block *next, **link;
    size_t size;
    _Alignas(ALIGNMENT) char data[];
};

static size_t ceiling_for(const struct arena *arena, size_t size)
{
    if (!arena->budget)
        return SIZE_MAX;
    return arena->budget->limit -
           (arena->bytes_held + size > SMALL_REQUEST ? arena->budget->limit / 8 : 0);
}

bool arena_could_hold(const struct arena *arena, size_t more_bytes)
{
    size_t bytes = arena->bytes_held + more_bytes;

    return bytes <= ceiling_for(arena, more_bytes) && (arena->limit == 0 || bytes <= arena->limit);
}

void *arena_alloc_block(struct arena *arena, size_t count, size_t size)
{
    size_t bytes = 0;

    if (arena->state != ARENA_OK)
        return NULL;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4) {
        arena->state = ARENA_TOO_LARGE;
        return NULL;
    }
    bytes += sizeof(struct arena_block);

    size_t ceiling = ceiling_for(arena, bytes);
    bool possible = arena_could_hold(arena, bytes);
    struct block taken = possible ? budget_take(arena->budget, bytes, ceiling) : (struct block){0};
    struct arena_block *block = taken.memory;
    if (!block) {
        arena->state = possible ? ARENA_BUSY : ARENA_TOO_LARGE;
        return NULL;
    }
    *block =
        (struct arena_block){.next = arena->blocks, .link = &arena->blocks, .size = taken.size};
    if (block->next)
        block->next->link = &block->next;
    arena->blocks = block;
    arena->bytes_held += taken.size;
    return block->data;
}

void *arena_alloc(struct arena *arena, size_t count, size_t size)
{
    size_t bytes = 0;

    if (!SHARE_BLOCKS || __builtin_mul_overflow(count, size, &bytes) || bytes > SHARED_BLOCK / 4 ||
        arena->state != ARENA_OK)
        return arena_alloc_block(arena, count, size);
    bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (!arena->unused || bytes > arena->unused_size) {
        arena->unused = arena_alloc_block(arena, SHARED_BLOCK, 1);
        if (!arena->unused)
            return NULL;
        arena->unused_size = SHARED_BLOCK;
    }
    arena->unused += bytes;
    arena->unused_size -= bytes;
    return arena->unused - bytes;
}

void arena_free(struct arena *arena, void *block)
{
    if (!block)
        return;

    struct arena_block *header = (void *)((char *)block - offsetof(struct arena_block, data));
    assert(*header->link == header && arena->bytes_held >= header->size);
    *header->link = header->next;
    if (header->next)
        header->next->link = header->link;
    arena->bytes_held -= header->size;
    budget_release(arena->budget, (struct block){.memory = header, .size = header->size});
}

void *arena_realloc(struct arena *arena, void *block, size_t used, size_t size)
{
    assert(used <= size);

    void *larger = arena_alloc_block(arena, size, 1);

    if (larger && block) {
        memcpy(larger, block, used);
        arena_free(arena, block);
    }
    return larger;
}

void arena_clear(struct arena *arena, const void *kept)
{
    for (struct arena_block *block = arena->blocks, *next; block; block = next) {
        next = block->next;
        if (block->data != kept)
            arena_free(arena, block->data);
    }
    arena->unused = NULL;
    arena->state = ARENA_OK;
}

const char *arena_copy(struct arena *arena, const char *text, size_t length)
{
    char *copy = arena_alloc(arena, length + 1, 1);

    if (!copy)
        return "";
    if (length > 0)
        memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

const char *arena_printf(struct arena *arena, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);

    char *text = arena_alloc(arena, size, 1);
    if (!text)
        return "";
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}
