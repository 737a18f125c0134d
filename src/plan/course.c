#include "plan/course.h"

struct period course_span(const struct course *course)
{
    size_t count = course_exception_count(course);

    if (count == 0)
        return (struct period){course->start, course->start};
    return (struct period){course_exception(course, 0)->period.start,
                           course_exception(course, count - 1)->period.end};
}

static rs_range widened(rs_range range, int32_t servers)
{
    return (rs_range){.fewest = min_i32(range.fewest, servers),
                      .most = max_i32(range.most, servers)};
}

rs_range course_range(const struct course *course)
{
    rs_range range = {.fewest = INT32_MAX};

    for (size_t i = 0; i < course->timetable.count; i++)
        range = widened(range, course->timetable.changes[i].servers);
    for (size_t i = 0; i < course_exception_count(course); i++)
        range = widened(range, course_exception(course, i)->servers);
    return range;
}

void course_set(struct course *course, struct period period, int32_t servers)
{
    for (int64_t time = period.start, until; time < period.end; time = until) {
        int32_t usual = timetable_at(&course->timetable, course->zone, time, &until)->servers;
        size_t count = course_exception_count(course);
        struct exception *last = count > 0 ? course_exception(course, count - 1) : NULL;
        struct exception next = {.period = {time, min_i64(until, period.end)}, .servers = servers};

        if (servers == usual)
            continue;
        if (last && last->period.end == time && last->servers == servers)
            last->period.end = next.period.end;
        else
            buffer_append(&course->exceptions, &next, sizeof next);
    }
}

int32_t course_at(const struct course *course, int64_t time, int64_t *until)
{
    size_t count = course_exception_count(course), next = 0;
    int32_t usual = timetable_at(&course->timetable, course->zone, time, until)->servers;

    for (size_t end = count; next < end;) {
        size_t middle = (next + end) / 2;

        if (course_exception(course, middle)->period.end <= time)
            next = middle + 1;
        else
            end = middle;
    }
    if (next == count)
        return usual;

    const struct exception *exception = course_exception(course, next);
    bool holds = exception->period.start <= time;

    *until = min_i64(*until, holds ? exception->period.end : exception->period.start);
    return holds ? exception->servers : usual;
}
