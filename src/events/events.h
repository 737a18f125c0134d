/*
 * Events are the times that an operator knows about: a sale, a holiday, or other bounds by night.
 *
 * Where events overlap, their load factors multiply and the tightest bounds hold. A time is ignored
 * if any of them ignores it.
 */
#ifndef EVENTS_EVENTS_H
#define EVENTS_EVENTS_H

#include <math.h>

#include "base/task.h"
#include "base/timestamp.h"
#include "base/zone.h"

enum { DAYS_A_WEEK = 7, EVERY_DAY = (1 << DAYS_A_WEEK) - 1 };
#define WEEK_MS (DAYS_A_WEEK * DAY_MS)
#define MAX_LOAD_FACTOR 1000.0

extern const char *const day_names[DAYS_A_WEEK];

/* From 0 for Monday, for a day that is counted from 1970, which began on a Thursday. */
static inline int weekday_of(int64_t day)
{
    return (int)floor_mod(day + 3, DAYS_A_WEEK);
}

/* From `start` up to, but not including, `end`. */
struct period {
    int64_t start, end;
};

struct event {
    const char *name;                  /* as given, or else like "event 2" */
    unsigned days;                     /* a bit for each, from Monday; 0 for an event with dates */
    struct period period;              /* with `days`, it is counted from each one's midnight */
    const char *start_text, *end_text; /* in RFC 3339, but with an offset only if one was given */
    double load_factor;                /* NaN if there is none */
    double min_servers, max_servers;   /* 0 and infinity if there are none */
    bool ignore;
};

static inline bool event_has_minimum(const struct event *event)
{
    return event->min_servers > 0;
}

static inline bool event_has_cap(const struct event *event)
{
    return isfinite(event->max_servers);
}

static inline bool event_has_factor(const struct event *event)
{
    return !isnan(event->load_factor);
}

/* Weekly events come first, and then dated ones in the order in which they start. */
struct events {
    const struct event *all;
    size_t count;
    const struct zone *zone;
};

struct events events_weekly(struct events events);
struct events events_dated(struct events events);

/* The event's first period that ends after `time`. If there is none, it starts at INT64_MAX. */
struct period event_period_after(const struct event *event, const struct zone *zone, int64_t time);

/* Of the events that `is_wanted` accepts, the one that is under way or comes next; or NULL. */
const struct event *events_next(struct events events, int64_t time,
                                bool (*is_wanted)(const struct event *));

/* What events ask for together. */
struct effect {
    double load_factor, min_servers, max_servers;
    bool has_factor, teaches_nothing;
};

/* The most that they ask for at any moment of the period, and their lowest cap in it. */
struct effect events_during(struct events events, struct period period);

/* The same for each of some steps. A cap gives way to a minimum that shares its step. */
struct event_steps {
    double *load_factors, *min_servers, *max_servers;
    bool *teaches_nothing;
};

bool events_lay_out(struct task *task, struct events events, int64_t start, double step_seconds,
                    size_t count, struct event_steps *steps);
void event_steps_free(struct task *task, struct event_steps *steps);

#endif
