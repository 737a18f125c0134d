/* The highest of the last few counts, where they come one at a time. It takes O(1) a count. */
#ifndef RS_SOLVER_WINDOW_H
#define RS_SOLVER_WINDOW_H

#include "solver/run.h"

typedef struct rs_window {
    /* A ring of the counts that no later one has reached, so the oldest is the highest. */
    struct rs_window_entry {
        size_t number;
        int32_t count;
    } * entries;
    size_t width, mask, oldest, end, added;
} rs_window;

/* `width` is at least 1. Free `entries` afterwards. */
static inline bool rs_window_begin(rs_run *run, size_t width, rs_window *window)
{
    *window = (rs_window){.width = width};
    while (window->mask < width)
        window->mask = 2 * window->mask + 1;
    window->entries = rs_run_alloc(run, window->mask + 1, sizeof *window->entries);
    return window->entries != NULL;
}

/* Returns the highest of the last `width` counts, which now end with this one. */
static inline int32_t rs_window_add(rs_window *window, int32_t count)
{
    struct rs_window_entry *entries = window->entries;
    size_t mask = window->mask;

    while (window->end > window->oldest && entries[(window->end - 1) & mask].count <= count)
        window->end--;
    entries[window->end++ & mask] =
        (struct rs_window_entry){.number = window->added++, .count = count};
    if (window->added - entries[window->oldest & mask].number > window->width)
        window->oldest++;
    return entries[window->oldest & mask].count;
}

#endif
