/*
 * All the memory of one request. It is counted against a budget that requests share, and freed
 * together, so no path can leak. A failure is remembered, and everything after it fails too.
 */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/budget.h"

enum arena_state {
    ARENA_OK,
    ARENA_BUSY,     /* other requests hold the memory, or the system has none */
    ARENA_TOO_LARGE /* this request alone is over the budget */
};

/* Start from {budget}, which may be NULL for no limit. One thread uses it at a time. */
struct arena {
    struct budget *budget;
    enum arena_state state;
    size_t held;
    struct arena_block *blocks;
    char *spare; /* the unused end of the newest block of small allocations */
    size_t spare_size;
};

/* Uninitialised and aligned for any type, or NULL. */
void *arena_alloc(struct arena *arena, size_t count, size_t size);

/* Like arena_alloc, but one that arena_free can give back early. */
void *arena_alloc_block(struct arena *arena, size_t count, size_t size);
void arena_free(struct arena *arena, void *block);

/* Moves a block, or NULL, to a larger one, keeping `used` bytes. Failure leaves the old one. */
void *arena_enlarge(struct arena *arena, void *block, size_t used, size_t size);

/* Frees everything but `kept`, which is a block or NULL, and forgets any failure. */
void arena_clear(struct arena *arena, const void *kept);

/* These return "" after a failure, so that messages can be built without checks. */
const char *arena_copy(struct arena *arena, const char *text, size_t length);
const char *arena_printf(struct arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
