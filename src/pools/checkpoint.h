/* Where a pool keeps its policy's state, so that a poll replays only the last few steps. */
#ifndef POOLS_CHECKPOINT_H
#define POOLS_CHECKPOINT_H

#include <stdatomic.h>

#include "base/budget.h"
#include "online/online.h"

/* The memory that all pools may keep in this way. A pool that finds none left replays it all. */
struct checkpoint_room {
    struct budget *budget;
    size_t limit;
    atomic_size_t used;
    atomic_size_t replayed_steps; /* by all recommendations so far */
};

struct pool_checkpoint {
    rs_checkpoint state; /* first, so that a state is its pool_checkpoint */
    pthread_mutex_t lock;
    struct checkpoint_room *room;
};

void pool_checkpoint_init(struct pool_checkpoint *checkpoint, struct checkpoint_room *room);
void pool_checkpoint_free(struct pool_checkpoint *checkpoint);

#endif
