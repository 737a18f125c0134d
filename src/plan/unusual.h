/*
 * Finds the dates whose load was unlike that of the same weekday in the weeks around them, and
 * makes the history that a plan learns from.
 */
#ifndef PLAN_UNUSUAL_H
#define PLAN_UNUSUAL_H

#include "plan/calendar.h"

enum { MAX_CALENDAR_DAYS = 20 * DAYS_A_WEEK };

/* Dates that were all quiet, or all busy. They are counted from 1970 on the wall clock. */
struct unusual_stretch {
    int64_t first_date, last_date;
    double load, usual_load;
    bool is_set_aside; /* the plan does not learn from it */
    bool may_go_on;    /* it reaches the end of the history */
};

struct unusual_days {
    struct unusual_stretch stretches[MAX_CALENDAR_DAYS + 1];
    size_t count;
};

/*
 * Judges the calendar's first `days` days, and copies their slots to `learnt`. A slot that is
 * ignored or set aside is replaced there by a like one, and has no weight.
 */
void unusual_days_find(const struct calendar *calendar, size_t days, struct unusual_days *found,
                       struct slot *learnt);

#endif
