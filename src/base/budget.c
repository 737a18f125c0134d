#include "base/budget.h"

#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "base/clock.h"

#if __has_include(<valgrind/memcheck.h>)
#include <valgrind/memcheck.h>
#else
#define VALGRIND_MAKE_MEM_UNDEFINED(memory, size) 0
#endif

static void *allocate(size_t size)
{
    void *memory = NULL;

    if (size < HUGE_PAGE)
        return malloc(size);
    if (posix_memalign(&memory, HUGE_PAGE, size) != 0)
        return NULL;
    madvise(memory, size, MADV_HUGEPAGE);
    return memory;
}

static struct block take_new(struct budget *budget, size_t size, size_t ceiling)
{
    size_t used = atomic_load(&budget->used);

    do {
        if (used + size > ceiling)
            return (struct block){0};
    } while (!atomic_compare_exchange_weak(&budget->used, &used, used + size));

    struct block block = {.memory = allocate(size), .size = size};
    if (!block.memory)
        atomic_fetch_sub(&budget->used, size);
    return block;
}

static struct block take_cached(struct budget *budget, size_t size)
{
    struct block block = {0};

    pthread_mutex_lock(&budget->lock);
    for (size_t i = 0; i < CACHED_BLOCKS && !block.memory; i++) {
        if (budget->cache[i].size >= size && budget->cache[i].size <= size + size / 16) {
            block = budget->cache[i];
            budget->cache[i] = (struct block){0};
        }
    }
    pthread_mutex_unlock(&budget->lock);
    /* It still holds another request's data, and reading that must count as an error. */
    (void)VALGRIND_MAKE_MEM_UNDEFINED(block.memory, block.size);
    return block;
}

struct block budget_take(struct budget *budget, size_t size, size_t ceiling)
{
    if (!budget)
        return (struct block){.memory = allocate(size), .size = size};

    struct block block = size >= HUGE_PAGE ? take_cached(budget, size) : (struct block){0};
    if (!block.memory)
        block = take_new(budget, size, ceiling);
    if (!block.memory && budget_free_cached(budget, INFINITY))
        block = take_new(budget, size, ceiling);
    return block;
}

static bool add_to_cache(struct budget *budget, struct block block)
{
    size_t slot = 0;

    pthread_mutex_lock(&budget->lock);
    while (slot < CACHED_BLOCKS && budget->cache[slot].memory)
        slot++;
    if (slot < CACHED_BLOCKS) {
        budget->cache[slot] = block;
        budget->cached_since[slot] = clock_now();
    }
    pthread_mutex_unlock(&budget->lock);
    return slot < CACHED_BLOCKS;
}

void budget_release(struct budget *budget, struct block block)
{
    if (budget && block.size >= HUGE_PAGE && add_to_cache(budget, block))
        return;
    free(block.memory);
    if (budget)
        atomic_fetch_sub(&budget->used, block.size);
}

bool budget_free_cached(struct budget *budget, double time)
{
    bool released = false;

    pthread_mutex_lock(&budget->lock);
    for (size_t i = 0; i < CACHED_BLOCKS; i++) {
        if (budget->cache[i].memory && budget->cached_since[i] < time) {
            free(budget->cache[i].memory);
            atomic_fetch_sub(&budget->used, budget->cache[i].size);
            budget->cache[i] = (struct block){0};
            released = true;
        }
    }
    pthread_mutex_unlock(&budget->lock);
    return released;
}
