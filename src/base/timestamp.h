/* Moments in time, as milliseconds since 1970 in UTC. */
#ifndef BASE_TIMESTAMP_H
#define BASE_TIMESTAMP_H

#include "base/text.h"

/* The years 1 to 9999. */
#define TIMESTAMP_MIN INT64_C(-62135596800000)
#define TIMESTAMP_MAX INT64_C(253402300799999)
#define DAY_MS INT64_C(86400000)

enum { TIMESTAMP_SIZE = 32 };

/* How to read a date such as 04/05/2026. */
enum date_order { DATE_ORDER_UNKNOWN, DAY_FIRST, MONTH_FIRST };

enum timestamp_form {
    NOT_A_TIMESTAMP,
    TIMESTAMP_CERTAIN,
    TIMESTAMP_BY_ORDER, /* the other date order reads it differently, or not at all */
    TIME_OF_DAY         /* with no date: milliseconds since midnight */
};

/* A time as it was written, which may not say enough to place it. */
struct written_time {
    int64_t ms; /* as if in UTC where there is no offset, and in 2000 if no year */
    bool has_offset, lacks_year;
    struct text zone_name; /* an abbreviation such as PDT, in place of an offset */
};

/* Reads RFC 3339 and the usual local spellings. An interval is read as its start. */
enum timestamp_form timestamp_read(struct text text, enum date_order order,
                                   struct written_time *time);

/*
 * A quick reader for RFC 3339, where the offset may be left out and the T be a space. It returns
 * the end, or NULL. Start `memory` from zeros, and keep it between calls.
 */
struct date_memory {
    char text[10];
    int64_t ms;
};
const char *timestamp_scan_iso(struct text text, struct date_memory *memory,
                               struct written_time *time);

/* Midnight at the start of a date, or false if there is no such date. */
bool timestamp_of_date(int year, int month, int day, int64_t *ms);

/* Like timestamp_read, but it needs a year and refuses abbreviations. With no offset, it is UTC. */
enum timestamp_form timestamp_parse(struct text text, enum date_order order, int64_t *ms);

/* Writes RFC 3339 and a NUL, and returns the end before it. The second is quicker in a series. */
char *timestamp_write(char out[TIMESTAMP_SIZE], int64_t ms);
char *timestamp_write_next(char out[TIMESTAMP_SIZE], struct date_memory *memory, int64_t ms);

/* The remainder that is never negative, as a time of day must be. */
static inline int64_t floor_mod(int64_t value, int64_t divisor)
{
    int64_t remainder = value % divisor;

    return remainder < 0 ? remainder + divisor : remainder;
}

static inline int64_t floor_divide(int64_t value, int64_t divisor)
{
    return (value - floor_mod(value, divisor)) / divisor;
}

/* When a step of a trace starts. */
static inline int64_t timestamp_of_step(int64_t start, double step_seconds, size_t step)
{
    return start + (int64_t)((double)step * step_seconds * 1000 + 0.5);
}

#endif
