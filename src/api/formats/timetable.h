/* How the formats of a plan write days and times. */
#ifndef API_FORMATS_TIMETABLE_H
#define API_FORMATS_TIMETABLE_H

#include "api/formats/format.h"
#include "api/operations/plan.h"

extern const char *const day_names[DAYS_A_WEEK];

/* These last as long as the task. The first is like "07:30", and the second "30 7 * * 1,2". */
const char *plan_clock_time(const struct answer *answer, int minute);
const char *plan_cron(const struct answer *answer, unsigned days, int minute);

const char *plan_timezone(const struct answer *answer);

#endif
