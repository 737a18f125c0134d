/* An HPA ignores a change of up to a tenth. This makes courses that it cannot ignore. */
#ifndef PLAN_TOLERANCE_H
#define PLAN_TOLERANCE_H

#include "plan/course.h"

/*
 * Raises counts to a neighbour's until every change is large enough, and within the limits on the
 * rate. Returns the share of server-hours that this adds to the timetable.
 */
double course_clear_tolerance(const struct course *planned, const rs_rules *rules,
                              struct course *cleared);

#endif
