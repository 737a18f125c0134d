/*
 * The memory that all requests share. Fresh pages cost more to clear than a solve takes, so large
 * blocks are kept for a moment for the next request. They stay counted, and yield to any need.
 */
#ifndef BASE_BUDGET_H
#define BASE_BUDGET_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

enum { HUGE_PAGE = 2 << 20, SPARE_BLOCKS = 12 };

struct block {
    void *memory; /* NULL if there is none */
    size_t size;
};

/* Start from {limit, PTHREAD_MUTEX_INITIALIZER}. */
struct budget {
    size_t limit;
    pthread_mutex_t lock; /* for the spares */
    atomic_size_t used;
    struct block spares[SPARE_BLOCKS];
    double spare_since[SPARE_BLOCKS];
};

/* At least `size` bytes, unless that would take use past `ceiling`. `budget` may be NULL. */
struct block budget_take(struct budget *budget, size_t size, size_t ceiling);
void budget_give_back(struct budget *budget, struct block block);

/* Frees the blocks that have been spare since before `time`, on clock_now(); true if any. */
bool budget_release_spares(struct budget *budget, double time);

#endif
