#include "pools/checkpoint.h"

/* A state grows a little with the history, so it gets this much to spare. */
enum { SPARE_BYTES = 16 << 10 };

static void release(struct pool_checkpoint *checkpoint)
{
    rs_checkpoint *state = &checkpoint->state;

    if (!state->bytes)
        return;
    budget_release(checkpoint->room->budget,
                   (struct block){.memory = state->bytes, .size = state->capacity});
    checkpoint->room->used -= state->capacity;
    state->bytes = NULL;
    state->capacity = state->steps = 0;
}

static bool grow(rs_checkpoint *state, size_t size)
{
    struct pool_checkpoint *checkpoint = (struct pool_checkpoint *)state;
    struct checkpoint_room *room = checkpoint->room;
    struct block block = {0};

    release(checkpoint);
    size += SPARE_BYTES;
    if (room->used + size <= room->limit)
        block = budget_take(room->budget, size, room->budget->limit);
    if (!block.memory)
        return false;
    room->used += block.size;
    state->bytes = block.memory;
    state->capacity = block.size;
    return true;
}

void pool_checkpoint_init(struct pool_checkpoint *checkpoint, struct checkpoint_room *room)
{
    *checkpoint = (struct pool_checkpoint){
        .state.grow = grow, .lock = PTHREAD_MUTEX_INITIALIZER, .room = room};
}

void pool_checkpoint_free(struct pool_checkpoint *checkpoint)
{
    release(checkpoint);
}
