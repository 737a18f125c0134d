/* An HPA ignores a change of up to a tenth.This makes timetables that it cannot ignore. */
#ifndef PLAN_TOLERANCE_H
#define PLAN_TOLERANCE_H

#include "plan/timetable.h"

/*
 * Raises counts to a neighbour's until every change is large enough, and within the rate
 * limits, which are INT32_MAX if there are none. Returns the share of server-hours that this
 * adds.
 */
double timetable_clear_tolerance(struct timetable *timetable, int32_t max_rise, int32_t max_fall);

#endif
