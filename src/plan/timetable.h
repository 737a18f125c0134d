/* A timetable: the counts to ask for, by the wall clock, every day or every week. */
#ifndef PLAN_TIMETABLE_H
#define PLAN_TIMETABLE_H

#include "plan/cycle.h"

struct change {
    int minute; /* since midnight, or since Monday 00:00 */
    int32_t servers;
    double for_load; /* the servers that grow with the load, and so with a load factor */
};

static inline int whole_minutes(double seconds)
{
    return (int)ceil(seconds / 60);
}

struct timetable {
    int period;                           /* MINUTES_A_DAY or MINUTES_A_WEEK */
    struct change changes[MAX_SLOTS + 1]; /* in order; a fixed count is one change */
    size_t count;
};

/*
 * Marks the slots at whose start no change may be made. Schedulers disagree about a time that the
 * clocks skip or repeat, so none is used. The cycle starts at the calendar's slot `first`.
 */
void timetable_avoid_clock_changes(const struct calendar *calendar, int64_t first,
                                   double boot_seconds, struct cycle *cycle);

/* Minutes of the week that the clocks skip or repeat. */
struct clock_change {
    int minute, minutes;
};

enum { MAX_CLOCK_CHANGES = 8 };

/* Lists those in the life of a timetable, and returns how many there are. */
size_t timetable_list_clock_changes(const struct zone *zone, int64_t start,
                                    struct clock_change changes[MAX_CLOCK_CHANGES]);

/* The weekdays whose midnight the clocks skip in a timetable's life. Monday is the lowest bit. */
unsigned timetable_days_without_midnight(const struct zone *zone, int64_t start);

/* To make a timetable, add what holds from minute 0 on, in order, and then close it. */
void timetable_add(struct timetable *timetable, struct change change);
void timetable_close(struct timetable *timetable);

/* Turns a solved cycle into changes, and brings each rise forward by a boot. */
void timetable_from_cycle(const struct calendar *calendar, int64_t first, double boot_seconds,
                          const struct cycle *cycle, struct timetable *timetable);

/* The minute at which a change's count ends. For the last change, that is in the next period. */
static inline int timetable_end_of(const struct timetable *timetable, size_t index)
{
    return index + 1 < timetable->count ? timetable->changes[index + 1].minute
                                        : timetable->changes[0].minute + timetable->period;
}

/* The change that holds at a moment. It also gives the moment of the next, or an earlier one. */
const struct change *timetable_at(const struct timetable *timetable, const struct zone *zone,
                                  int64_t time, int64_t *until);

#endif
