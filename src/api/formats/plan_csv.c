/* A timetable with a row for each change. */
#include "api/formats/timetable.h"

static void write_reply(struct buffer *out, const struct answer *answer)
{
    const struct timetable *timetable = &plan_of(answer)->plan.timetable;

    buffer_add(out, "day,time,servers\n");
    for (const struct change *change = timetable->changes;
         change < timetable->changes + timetable->count; change++)
        buffer_printf(out, "%s,%s,%d\n",
                      timetable->period == MINUTES_A_DAY || timetable->count == 1
                          ? "daily"
                          : day_names[change->minute / MINUTES_A_DAY],
                      plan_clock_time(answer, change->minute), change->servers);
}

const struct reply_format plan_csv_format = {
    .name = "csv",
    .operation = &plan_operation,
    .content_type = "text/csv; charset=utf-8",
    .omits_warnings = true,
    .write = write_reply,
};
