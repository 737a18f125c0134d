/* How the formats of a plan write days and times. */
#ifndef API_FORMATS_TIMETABLE_H
#define API_FORMATS_TIMETABLE_H

#include "api/formats/format.h"
#include "api/operations/plan.h"

enum { EVERY_MONTH = (1 << 12) - 1 };

/* A field of a cron line, with a number for each bit that is set. The lowest bit is `first`. */
void cron_write_field(struct buffer *out, uint32_t bits, int first, uint32_t every);

/* Warns if an event has a cap, where something other than the timetable may add servers. */
void plan_warn_of_caps(const struct answer *answer, const char *adder);

/* These last as long as the task. The first is like "07:30", and the second "30 7 * * 1,2". */
const char *plan_clock_time(const struct answer *answer, int minute);
const char *plan_cron(const struct answer *answer, unsigned months, unsigned days, int minute);

const char *plan_local_time(const struct answer *answer, int64_t time); /* "2026-05-08 07:30" */
const char *plan_describe_unusual(const struct answer *answer,
                                  const struct unusual_stretch *stretch);
const char *plan_timezone(const struct answer *answer);

#endif
