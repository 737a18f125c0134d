#include "pools/history.h"

#include <assert.h>
#include <math.h>

#include "base/minmax.h"

/* The window's start jumps by this part of its length. For 14 days, that is a day. */
enum { JUMPS_A_WINDOW = 14 };

/* A poll fetches at most this much more than the steps that are not settled. */
enum { LONGEST_CATCH_UP_SECONDS = 3600, LONGEST_CATCH_UP_STEPS = 240 };

bool step_values_allocate(struct arena *arena, int64_t steps, bool with_counts,
                          struct step_values *values)
{
    values->peaks = arena_alloc(arena, (size_t)steps, (1U + with_counts) * sizeof *values->peaks);
    values->ready = values->peaks && with_counts ? values->peaks + steps : NULL;
    return values->peaks != NULL;
}

static int64_t place_of(const struct history *history, int64_t step)
{
    assert(step >= 0);
    return step % (history->length + 1);
}

static void copy_step(struct step_values to, int64_t place, struct step_values from, int64_t index)
{
    to.peaks[place] = from.peaks[index];
    if (to.ready)
        to.ready[place] = from.ready[index];
}

size_t history_bytes(const struct history *history)
{
    return (size_t)(history->length + 1) * (history->ring.ready ? 2 : 1) * sizeof(double);
}

bool history_init(struct history *history, struct arena *arena, int64_t step_seconds,
                  double history_seconds, int64_t lookahead_seconds, bool with_counts)
{
    *history = (struct history){.step_seconds = step_seconds,
                                .length = (int64_t)history_seconds / step_seconds,
                                .settling_seconds = LATE_SAMPLE_SECONDS + lookahead_seconds};
    return step_values_allocate(arena, history->length + 1, with_counts, &history->ring);
}

struct step_range history_window(const struct history *history, int64_t now)
{
    int64_t present = now / history->step_seconds;
    int64_t jump = max_i64(history->length / JUMPS_A_WINDOW, 1);
    int64_t oldest = max_i64(present - history->length, 0);

    return (struct step_range){.first = oldest + (jump - (oldest + history->stagger) % jump) % jump,
                               .end = present + 1};
}

static int64_t first_unsettled(const struct history *history, int64_t now)
{
    return (now - history->settling_seconds) / history->step_seconds;
}

struct step_range history_tail(const struct history *history, int64_t now)
{
    struct step_range tail = history_window(history, now);

    tail.first = max_i64(tail.first, min_i64(history->settled, first_unsettled(history, now)));
    return tail;
}

struct step_range history_missing(const struct history *history, int64_t now)
{
    int64_t first = history_tail(history, now).first;

    return (struct step_range){.first = first,
                               .end = max_i64(first_unsettled(history, now), first)};
}

bool history_is_loaded(const struct history *history, int64_t now)
{
    struct step_range missing = history_missing(history, now);

    return missing.end - missing.first <=
           clamp_i64(LONGEST_CATCH_UP_SECONDS / history->step_seconds, 2, LONGEST_CATCH_UP_STEPS);
}

double history_loaded_share(const struct history *history, int64_t now)
{
    struct step_range window = history_window(history, now), tail = history_tail(history, now);

    if (history_is_loaded(history, now))
        return 1;
    return (double)(tail.first - window.first) / (double)(window.end - window.first);
}

void history_store(struct history *history, struct step_range steps, struct step_values values,
                   int64_t now)
{
    int64_t oldest = history_window(history, now).first;
    int64_t end = min_i64(steps.end, first_unsettled(history, now));

    /* If the clock has been set back, the ring no longer holds the window's first steps. */
    if (history->settled > oldest + history->length + 1)
        history->settled = 0;
    if (steps.first > max_i64(history->settled, oldest))
        return; /* the steps before these have been forgotten meanwhile */
    for (int64_t step = max_i64(steps.first, oldest); step < end; step++)
        if (step >= history->settled || !isnan(values.peaks[step - steps.first]))
            copy_step(history->ring, place_of(history, step), values, step - steps.first);
    history->settled = max_i64(history->settled, end);
}

void history_copy(const struct history *history, struct step_range steps, struct step_values values)
{
    assert(steps.end <= max_i64(history->settled, steps.first));
    for (int64_t step = steps.first; step < steps.end;) {
        int64_t place = place_of(history, step);
        int64_t count = min_i64(steps.end - step, history->length + 1 - place);
        struct step_values to = step_values_from(values, step - steps.first);

        memcpy(to.peaks, history->ring.peaks + place, (size_t)count * sizeof *to.peaks);
        if (to.ready)
            memcpy(to.ready, history->ring.ready + place, (size_t)count * sizeof *to.ready);
        step += count;
    }
}

bool history_forget_last_gap(struct history *history, int64_t now)
{
    int64_t oldest = history_window(history, now).first, start = history->settled;

    while (start > oldest && isnan(history->ring.peaks[place_of(history, start - 1)]))
        start--;
    if (start == history->settled || start <= history->rechecked_gap)
        return false;
    history->rechecked_gap = history->settled;
    history->settled = start;
    return true;
}
