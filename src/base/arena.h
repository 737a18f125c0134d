/*
 * An arena holds all the memory of one request. That memory is counted against a budget that all
 * requests share, and is freed in one go, so no code path can leak. After one allocation has
 * failed, every later one fails too.
 */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/budget.h"

enum arena_state {
    ARENA_OK,
    ARENA_BUSY,     /* other requests hold the memory, or the system has none */
    ARENA_TOO_LARGE /* this request alone is over the budget */
};

/* Set `budget`, or leave it NULL for no limit, and zero the rest. It is not thread-safe. */
struct arena {
    struct budget *budget;
    enum arena_state state;
    size_t bytes_held;
    size_t limit; /* if above 0, a limit for this arena alone */
    struct arena_block *blocks;
    char *unused; /* the unused end of the newest block of small allocations */
    size_t unused_size;
};

/* Returns uninitialised memory that is aligned for any type, or NULL. */
void *arena_alloc(struct arena *arena, size_t count, size_t size);

/* Like arena_alloc, but the block can be freed early with arena_free. */
void *arena_alloc_block(struct arena *arena, size_t count, size_t size);
void arena_free(struct arena *arena, void *block);

/*
 * Moves the first `used` bytes of a block, which may be NULL, to a larger one. On failure it
 * returns NULL and leaves the old block alone.
 */
void *arena_realloc(struct arena *arena, void *block, size_t used, size_t size);

/* Frees everything except the block `kept`, which may be NULL, and clears any failure. */
void arena_clear(struct arena *arena, const void *kept);

/* These return "" after a failure, so that messages can be built without checks. */
const char *arena_copy(struct arena *arena, const char *text, size_t length);
const char *arena_printf(struct arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Whether this many more bytes would fit, if no other request held any. */
bool arena_could_hold(const struct arena *arena, size_t more_bytes);

#endif
