/*
 * Lays events over a timetable that was planned for the usual load, minute by minute.
 *
 * Counts are scaled by the load factor and raised to the minimum, from one boot ahead. Ramps are
 * added where the rate is limited. Caps come last, so a server is not started early through one.
 */
#ifndef PLAN_OVERLAY_H
#define PLAN_OVERLAY_H

#include "plan/course.h"
#include "plan/request.h"

/* A weekly event that is not on every day, so that a daily timetable will not do; or NULL. */
const struct event *overlay_needs_week(struct events events);

/*
 * Adds the weekly events, and counts the changes that the timetable then has. If those are more
 * than MAX_SLOTS, it is left as it was.
 */
bool overlay_weekly(struct task *task, const struct plan_request *request, int64_t start,
                    struct timetable *timetable, size_t *changes);

/* What became of the dated events. Each member is NULL if there is no such event. */
struct coverage {
    const struct event *left_out; /* the first that is too far off, or lasts too long */
    int64_t left_out_from;
    const struct event *stuck;    /* after it, the rules allow no way back to the timetable */
    const struct event *over_max; /* its load needs more than max_servers */
};

/* Adds the exceptions, to a course that has everything else. */
bool overlay_dated(struct task *task, const struct plan_request *request, struct course *course,
                   struct coverage *coverage);

#endif
