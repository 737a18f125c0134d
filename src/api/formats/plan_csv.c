/* A timetable with a row for each change. Exceptions follow, with dates and with an end. */
#include "api/formats/timetable.h"

static void write_reply(struct buffer *out, const struct answer *answer)
{
    const struct course *course = &plan_of(answer)->plan.course;
    const struct timetable *timetable = &course->timetable;
    size_t exceptions = course_exception_count(course);

    buffer_printf(out, "day,time,servers%s\n", exceptions > 0 ? ",until" : "");
    for (const struct change *change = timetable->changes;
         change < timetable->changes + timetable->count; change++)
        buffer_printf(out, "%s,%s,%d%s\n",
                      timetable->period == MINUTES_A_DAY || timetable->count == 1
                          ? "daily"
                          : day_names[change->minute / MINUTES_A_DAY],
                      plan_clock_time(answer, change->minute), change->servers,
                      exceptions > 0 ? "," : "");
    for (size_t i = 0; i < exceptions; i++) {
        const struct exception *exception = course_exception(course, i);
        struct text start = text_of(plan_local_time(answer, exception->period.start));
        struct text date = text_take(&start, ' ');

        buffer_printf(out, "%.*s,%s,%d,%s\n", PRINT_TEXT(date), start.at, exception->servers,
                      plan_local_time(answer, exception->period.end));
    }
}

const struct reply_format plan_csv_format = {
    .name = "csv",
    .operation = &plan_operation,
    .content_type = "text/csv; charset=utf-8",
    .omits_warnings = true,
    .write = write_reply,
};
