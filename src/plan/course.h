/* A course is a timetable, and the times at which dated events replace its counts. */
#ifndef PLAN_COURSE_H
#define PLAN_COURSE_H

#include "base/buffer.h"
#include "plan/timetable.h"

struct exception {
    struct period period;
    int32_t servers;
};

struct course {
    struct timetable timetable;
    const struct zone *zone;
    int64_t start;
    struct buffer exceptions; /* in order. Each differs from the timetable throughout */
};

static inline size_t course_exception_count(const struct course *course)
{
    return course->exceptions.length / sizeof(struct exception);
}

static inline struct exception *course_exception(const struct course *course, size_t index)
{
    return (struct exception *)(void *)course->exceptions.data + index;
}

/* From the first exception to the end of the last. With none, it is empty and at the start. */
struct period course_span(const struct course *course);

/* Its lowest and its highest count. */
rs_range course_range(const struct course *course);

/* Sets the count for a period after all earlier exceptions. */
void course_set(struct course *course, struct period period, int32_t servers);

/* The count at a moment. It also gives the moment of the next change, or an earlier one. */
int32_t course_at(const struct course *course, int64_t time, int64_t *until);

#endif
