/* A timetable: the counts to ask for, by the wall clock, every day or every week. */
#ifndef PLAN_TIMETABLE_H
#define PLAN_TIMETABLE_H

#include "plan/cycle.h"

struct change {
    int minute; /* since midnight, or since Monday 00:00 */
    int32_t servers;
};

struct timetable {
    int period;                       /* MINUTES_A_DAY or MINUTES_A_WEEK */
    struct change changes[MAX_SLOTS]; /* in order; a fixed count is one change */
    size_t count;
};

/*
 * Marks the slots at whose start no change may be made. Schedulers disagree about a time that the
 * clocks skip or repeat, so none is used. The cycle starts at the calendar's slot `first`.
 */
void timetable_avoid_clock_changes(const struct calendar *calendar, int64_t first,
                                   double boot_seconds, struct cycle *cycle);

/* The weekdays whose midnight the clocks skip in a timetable's life. Monday is the lowest bit. */
unsigned timetable_days_without_midnight(const struct zone *zone, int64_t start);

/* Turns a solved cycle into changes, and brings each rise forward by a boot. */
void timetable_from_cycle(const struct calendar *calendar, int64_t first, double boot_seconds,
                          const struct cycle *cycle, struct timetable *timetable);

/* The minute at which a change's count ends. For the last change, that is in the next period. */
static inline int timetable_end_of(const struct timetable *timetable, size_t index)
{
    return index + 1 < timetable->count ? timetable->changes[index + 1].minute
                                        : timetable->changes[0].minute + timetable->period;
}

/* The count at a moment. It also gives the moment of the next change, or an earlier one. */
int32_t timetable_at(const struct timetable *timetable, const struct zone *zone, int64_t time,
                     int64_t *until);

#endif
