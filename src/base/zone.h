/*
 * Time zones, from the system's zone data. The C library's own functions keep one zone for the
 * whole process, so threads could not use different ones.
 */
#ifndef BASE_ZONE_H
#define BASE_ZONE_H

#include "base/task.h"
#include "base/timestamp.h"

/* A stretch of time in which a zone's clocks are not changed. Times are in milliseconds. */
struct zone_period {
    int64_t start, offset;
    char abbreviation[8];
};

/* Wherever a zone is taken, NULL means UTC. */
struct zone {
    const char *name;
    const struct zone_period *periods;
    size_t period_count;
};

/* Loads a zone such as "Europe/Berlin", or fails and returns NULL. */
const struct zone *zone_load(struct task *task, const char *name);

/* Reads a TZif file, as RFC 8536 describes it. Returns false, with no fault, if it is not one. */
bool zone_parse(struct arena *arena, struct text file, struct zone *zone);

const struct zone_period *zone_period_at(const struct zone *zone, int64_t time);

/*
 * The moments at which the clocks showed `local`, the earlier first. Returns how many there are:
 * two in the hour that autumn repeats, and none in the hour that spring skips.
 */
size_t zone_moments(const struct zone *zone, int64_t local, int64_t moments[2]);

/* The first of those. A time that was skipped is read as if the clocks had not yet been changed. */
int64_t zone_first_moment(const struct zone *zone, int64_t local);

/* What the clocks show at a moment. */
static inline int64_t zone_local_time(const struct zone *zone, int64_t time)
{
    return time + zone_period_at(zone, time)->offset;
}

#endif
