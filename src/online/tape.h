/*
 * A tape holds a policy's state. Each part of the policy has one function that lists its state, and
 * the tape's mode says what is done with that list. So saving and loading cannot disagree.
 */
#ifndef RS_ONLINE_TAPE_H
#define RS_ONLINE_TAPE_H

#include <string.h>

#include "solver/solver.h"

typedef enum rs_tape_mode {
    RS_TAPE_MEASURE,
    RS_TAPE_SAVE,
    RS_TAPE_COMPARE, /* finds whether the saved state has the shape of this one */
    RS_TAPE_LOAD
} rs_tape_mode;

typedef struct rs_tape {
    rs_tape_mode mode;
    char *bytes;
    size_t position;
    bool differs;
} rs_tape;

static inline void rs_tape_bytes(rs_tape *tape, void *state, size_t size)
{
    if (tape->mode == RS_TAPE_SAVE && size > 0)
        memcpy(tape->bytes + tape->position, state, size);
    else if (tape->mode == RS_TAPE_LOAD && size > 0)
        memcpy(state, tape->bytes + tape->position, size);
    tape->position += size;
}

/* The object must hold no pointer, unless the caller puts that back afterwards. */
#define RS_TAPE(tape, object) rs_tape_bytes(tape, &(object), sizeof(object))

/* Lists a size that was fixed when the state was made. A tape with another cannot be loaded. */
static inline void rs_tape_shape(rs_tape *tape, size_t size)
{
    if (tape->mode == RS_TAPE_COMPARE && !tape->differs)
        tape->differs = memcmp(&size, tape->bytes + tape->position, sizeof size) != 0;
    RS_TAPE(tape, size);
}

static inline void rs_tape_window(rs_tape *tape, rs_window *window)
{
    struct rs_window_entry *entries = window->entries;

    rs_tape_shape(tape, window->width);
    RS_TAPE(tape, *window);
    window->entries = entries;
    rs_tape_bytes(tape, entries, (window->mask + 1) * sizeof *entries);
}

#endif
