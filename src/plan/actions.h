/*
 * A course as actions for a scheduler such as AWS's, which sets a count when an action's time comes
 * and then leaves it. A weekly action is paused wherever it would undo an event.
 */
#ifndef PLAN_ACTIONS_H
#define PLAN_ACTIONS_H

#include "plan/course.h"

enum { ACTIONS_A_GROUP = 125 }; /* what AWS allows */

/* The changes that are made at one time of day to one count, which one cron line can give. */
struct timetable_entry {
    unsigned days; /* a bit for each, from Monday */
    int minute;    /* of the day */
    int32_t servers;
};

/* Returns how many there are. */
size_t timetable_list_entries(const struct timetable *timetable,
                              struct timetable_entry entries[MAX_SLOTS]);

struct action {
    struct timetable_entry entry;
    int64_t first, last; /* when it runs, or INT64_MIN and INT64_MAX for no limit */
};

/* Lists what keeps to the course after the moment `now`. */
size_t actions_list(const struct course *course, int64_t now, struct action **actions);

#endif
