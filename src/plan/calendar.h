/*
 * A calendar is a history laid out by the wall clock. Each day has the same slots, of half an hour
 * or one step. Days are counted back from the history's end, so they need not start at midnight.
 */
#ifndef PLAN_CALENDAR_H
#define PLAN_CALENDAR_H

#include "base/zone.h"
#include "events/events.h"
#include "online/online.h"

enum { MAX_SLOTS_A_DAY = 48, MAX_SLOTS = DAYS_A_WEEK * MAX_SLOTS_A_DAY };
enum { MINUTE_MS = 60000, MINUTES_A_DAY = 1440, MINUTES_A_WEEK = DAYS_A_WEEK * MINUTES_A_DAY };

/* A slot's steps are ranked, and kept as the means of these shares, from the busiest down. */
enum { SLOT_PARTS = 7 };
extern const double slot_part_shares[SLOT_PARTS];

/* All load here is work: the load divided by one server's capacity. */
struct slot {
    double mean, parts[SLOT_PARTS];
    double price;
    double weight; /* 1, or 0 if the slot teaches nothing */
};

struct history {
    const rs_problem *problem;
    int64_t start;
    double step_seconds;
    const struct zone *zone;
    struct events events;
};

struct calendar {
    struct history history;
    int64_t slot_ms, phase_ms; /* slots start this long after a multiple of their length */
    size_t slots_a_day, days;
    int64_t first_slot; /* counted from 1970 */
    struct slot *slots;
    size_t *first_steps; /* of each day, and of the day after the last */
};

/* Divides load factors out, and keeps at most `max_days`. There may be none. */
bool calendar_build(struct task *task, struct history history, size_t max_days,
                    struct calendar *calendar);

static inline int64_t history_time_of(const struct history *history, size_t step)
{
    return timestamp_of_step(history->start, history->step_seconds, step);
}

/* The number of the slot that holds the step which starts at this time. */
int64_t calendar_slot_of_step(const struct calendar *calendar, int64_t start);

/* Minutes since Monday 00:00, for a time on the wall clock and for the start of a slot. */
int minute_of_week(int64_t local);
int calendar_minute_of(const struct calendar *calendar, int64_t slot);

#endif
