/*
 * An outlook is the load expected in each slot of a week, from the days before it. It is a level,
 * which follows any trend, times a shape. Both are learnt after pulling in values that lie far from
 * their median, so that one holiday or outage cannot set them.
 */
#ifndef PLAN_OUTLOOK_H
#define PLAN_OUTLOOK_H

#include "plan/calendar.h"

enum shape {
    SHAPE_FLAT,
    SHAPE_DAILY,
    SHAPE_BLENDED, /* each weekday has its own level, but only half of its own shape */
    SHAPE_WEEKLY,
    SHAPES
};

enum { LEARNT_WEEKS = 8 };

struct outlook {
    double work[MAX_SLOTS];
    double scale[MAX_SLOTS]; /* errors are taken to be in proportion to this */
};

/*
 * Makes one outlook of each shape from the calendar's first `days` days, of which there is one. Its
 * week starts `days_skipped` days after them, which is a whole number of weeks.
 */
void outlooks_make(const struct calendar *calendar, size_t days, size_t days_skipped,
                   struct outlook outlooks[SHAPES]);

#endif
