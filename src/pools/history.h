/*
 * What a pool has seen in each step, kept so that a poll need fetch only the last few minutes.
 *
 * Step k starts k step lengths after 1970, so every replica uses the same steps. A step is settled
 * once it is too old for late samples to be expected. Only settled steps are kept. This is only a
 * cache of what Prometheus has. It is not thread-safe.
 */
#ifndef POOLS_HISTORY_H
#define POOLS_HISTORY_H

#include "base/arena.h"
#include "base/text.h"

/* Samples may arrive this late, as they do through remote write. */
enum { LATE_SAMPLE_SECONDS = 600 };

/* A value for each of some steps, or NaN for a step that has none. */
struct step_values {
    double *peaks; /* of the load */
    double *ready; /* the most servers that carried it; NULL if the pool does not keep its counts */
};

static inline struct step_values step_values_from(struct step_values values, int64_t offset)
{
    return (struct step_values){.peaks = values.peaks + offset,
                                .ready = values.ready ? values.ready + offset : NULL};
}

/* Makes room for a number of steps. */
bool step_values_allocate(struct arena *arena, int64_t steps, bool with_counts,
                          struct step_values *values);

struct history {
    int64_t step_seconds, length; /* the length is in steps */
    int64_t settling_seconds;     /* how long a step may still change */
    int64_t stagger;              /* any number from 0 up; it decides when the window jumps */
    struct step_values ring;
    int64_t settled;       /* the first step that is not kept yet */
    int64_t rechecked_gap; /* the end of the last gap that was read again */
};

/* Steps from `first` up to, but not including, `end`. */
struct step_range {
    int64_t first, end;
};

/* `lookahead_seconds` is how far a step's value depends on later samples. */
bool history_init(struct history *history, struct arena *arena, int64_t step_seconds,
                  double history_seconds, int64_t lookahead_seconds, bool with_counts);
size_t history_bytes(const struct history *history);

/*
 * The steps that a recommendation at time `now` rests on, ending with the present one. The first
 * moves in jumps, because a policy that began one step later each time would learn differently.
 * A jump makes the policy start again, so different pools jump at different times.
 */
struct step_range history_window(const struct history *history, int64_t now);

/* The steps that a poll must fetch: those that are not kept, and those that are not settled. */
struct step_range history_tail(const struct history *history, int64_t now);

/* The steps that are settled but not kept. */
struct step_range history_missing(const struct history *history, int64_t now);

/* Whether the tail is short enough for a poll to fetch. */
bool history_is_loaded(const struct history *history, int64_t now);

/* From 0 to 1. */
double history_loaded_share(const struct history *history, int64_t now);

/* Keeps those of the steps that are settled at time `now`. A missing value never replaces one. */
void history_store(struct history *history, struct step_range steps, struct step_values values,
                   int64_t now);

/* Copies steps that are kept. */
void history_copy(const struct history *history, struct step_range steps,
                  struct step_values values);

/*
 * Call it when there is data again. If the kept steps end in a gap, Prometheus may have been
 * refilled since, so this forgets the gap, once. Returns true if it did.
 */
bool history_forget_last_gap(struct history *history, int64_t now);

#endif
