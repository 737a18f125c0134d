#include "trace/grid/repairs.h"

static const char *describe_filling(struct task *task, const struct repairs *done, enum fill fill)
{
    double percent = 100 * done->filled_load / done->read_load;

    if (fill == FILL_ZERO || !(done->filled_load > 0))
        return "with zero";
    return arena_printf(&task->arena,
                        "with the larger neighbour, which adds %s%% to the load: if a gap means no "
                        "load, set fill=zero",
                        percent < 0.01
                            ? "under 0.01"
                            : arena_printf(&task->arena, percent < 10 ? "%.2g" : "%.0f", percent));
}

void repairs_report(struct task *task, const struct repairs *done, enum fill fill)
{
    const struct {
        const char *code, *verb, *noun, *rest;
        size_t count;
    } repairs[] = {
        {.code = "sorted",
         .verb = "sorted",
         .rest = "that came out of order",
         .count = done->unsorted},
        {.code = "aligned", .verb = "moved", .rest = "to the nearest step", .count = done->moved},
        {.code = "merged",
         .verb = "merged",
         .rest = "into another in the same step, keeping the highest",
         .count = done->merged},
        {.code = "filled",
         .verb = "filled",
         .noun = "missing step",
         .rest = describe_filling(task, done, fill),
         .count = done->filled},
        {.code = "trimmed",
         .verb = "left out",
         .noun = "empty step",
         .rest = "before the first value or after the last",
         .count = done->trimmed},
        {.code = "counter_reset",
         .verb = "read",
         .rest = "of the counter as a restart from 0",
         .count = done->resets},
        {.code = "looks_like_counter",
         .verb = "found",
         .rest = "that only rises, like a cumulative counter: if it is one, set counter to true",
         .count = done->counters},
        {.code = "looks_like_events",
         .verb = "found",
         .rest = "whose rows look like single requests, and kept only the highest in each step: if "
                 "they are, set aggregate to count or sum, and step_seconds",
         .count = done->events},
        {.code = "looks_like_totals",
         .verb = "found",
         .rest = "of totals for each period: for a rate set per_second to true, and if empty "
                 "periods are left out, set fill to zero",
         .count = done->totals},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(repairs); i++)
        if (repairs[i].count > 0)
            task_warn(task, repairs[i].code, repairs[i].count,
                      arena_printf(&task->arena, "%s %zu %s%s %s", repairs[i].verb,
                                   repairs[i].count, repairs[i].noun, plural(repairs[i].count),
                                   repairs[i].rest));
}
