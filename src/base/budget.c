#include "base/budget.h"

#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "base/clock.h"

static void *obtain(size_t size)
{
    void *memory = NULL;

    if (size < HUGE_PAGE)
        return malloc(size);
    if (posix_memalign(&memory, HUGE_PAGE, size) != 0)
        return NULL;
    madvise(memory, size, MADV_HUGEPAGE);
    return memory;
}

static struct block take_fresh(struct budget *budget, size_t size, size_t ceiling)
{
    size_t used = atomic_load(&budget->used);

    do {
        if (used + size > ceiling)
            return (struct block){0};
    } while (!atomic_compare_exchange_weak(&budget->used, &used, used + size));

    struct block block = {obtain(size), size};
    if (!block.memory)
        atomic_fetch_sub(&budget->used, size);
    return block;
}

static struct block take_spare(struct budget *budget, size_t size)
{
    struct block block = {0};

    pthread_mutex_lock(&budget->lock);
    for (size_t i = 0; i < SPARE_BLOCKS && !block.memory; i++) {
        if (budget->spares[i].size >= size && budget->spares[i].size <= size + size / 16) {
            block = budget->spares[i];
            budget->spares[i] = (struct block){0};
        }
    }
    pthread_mutex_unlock(&budget->lock);
    return block;
}

struct block budget_take(struct budget *budget, size_t size, size_t ceiling)
{
    if (!budget)
        return (struct block){obtain(size), size};

    struct block block = size >= HUGE_PAGE ? take_spare(budget, size) : (struct block){0};
    if (!block.memory)
        block = take_fresh(budget, size, ceiling);
    if (!block.memory && budget_release_spares(budget, INFINITY))
        block = take_fresh(budget, size, ceiling);
    return block;
}

static bool keep_spare(struct budget *budget, struct block block)
{
    size_t slot = 0;

    pthread_mutex_lock(&budget->lock);
    while (slot < SPARE_BLOCKS && budget->spares[slot].memory)
        slot++;
    if (slot < SPARE_BLOCKS) {
        budget->spares[slot] = block;
        budget->spare_since[slot] = clock_now();
    }
    pthread_mutex_unlock(&budget->lock);
    return slot < SPARE_BLOCKS;
}

void budget_give_back(struct budget *budget, struct block block)
{
    if (budget && block.size >= HUGE_PAGE && keep_spare(budget, block))
        return;
    free(block.memory);
    if (budget)
        atomic_fetch_sub(&budget->used, block.size);
}

bool budget_release_spares(struct budget *budget, double time)
{
    bool released = false;

    pthread_mutex_lock(&budget->lock);
    for (size_t i = 0; i < SPARE_BLOCKS; i++) {
        if (budget->spares[i].memory && budget->spare_since[i] < time) {
            free(budget->spares[i].memory);
            atomic_fetch_sub(&budget->used, budget->spares[i].size);
            budget->spares[i] = (struct block){0};
            released = true;
        }
    }
    pthread_mutex_unlock(&budget->lock);
    return released;
}
