#include "plan/timetable.h"

#include <assert.h>
#include <stdlib.h>

/* A timetable may be left in place for a long time, so it avoids a whole year's clock changes. */
#define LIFE_MS (400 * DAY_MS)

static int period_of(const struct calendar *calendar, const struct cycle *cycle)
{
    return cycle->length > calendar->slots_a_day ? MINUTES_A_WEEK : MINUTES_A_DAY;
}

size_t timetable_list_clock_changes(const struct zone *zone, int64_t start,
                                    struct clock_change changes[MAX_CLOCK_CHANGES])
{
    size_t count = 0;

    if (!zone)
        return 0;
    for (const struct zone_period *next = zone_period_at(zone, start - DAY_MS) + 1;
         next < zone->periods + zone->period_count && next->start < start + LIFE_MS &&
         count < MAX_CLOCK_CHANGES;
         next++)
        changes[count++] = (struct clock_change){
            .minute = minute_of_week(next->start + min_i64(next->offset, next[-1].offset)),
            .minutes = (int)(llabs(next->offset - next[-1].offset) / MINUTE_MS)};
    return count;
}

void timetable_avoid_clock_changes(const struct calendar *calendar, int64_t first,
                                   double boot_seconds, struct cycle *cycle)
{
    struct clock_change changes[MAX_CLOCK_CHANGES];
    size_t count =
        timetable_list_clock_changes(calendar->history.zone, first * calendar->slot_ms, changes);
    int period = period_of(calendar, cycle);

    memset(cycle->keeps_count, 0, sizeof cycle->keeps_count);
    for (size_t i = 0; i < count; i++) {
        for (size_t slot = 0; slot < cycle->length; slot++) {
            int minute = calendar_minute_of(calendar, first + (int64_t)slot) - changes[i].minute;

            cycle->keeps_count[slot] |=
                floor_mod(minute, period) < changes[i].minutes ||
                floor_mod(minute - whole_minutes(boot_seconds), period) < changes[i].minutes;
        }
    }
}

unsigned timetable_days_without_midnight(const struct zone *zone, int64_t start)
{
    unsigned days = 0;

    if (!zone)
        return 0;
    for (const struct zone_period *next = zone_period_at(zone, start - DAY_MS) + 1;
         next < zone->periods + zone->period_count && next->start < start + LIFE_MS; next++) {
        int64_t last_before = next->start + next[-1].offset - 1, after = next->start + next->offset;
        int minute = minute_of_week(after);

        if (minute % MINUTES_A_DAY > 0 && after > last_before &&
            minute / MINUTES_A_DAY != minute_of_week(last_before) / MINUTES_A_DAY)
            days |= 1U << minute / MINUTES_A_DAY;
    }
    return days;
}

/* The most from `minute` to a boot later, where the cycle starts at minute 0. */
static struct change asked_at(const struct cycle *cycle, int slot_minutes, int boot, int minute)
{
    struct change most = {0};

    for (int slot = minute / slot_minutes; slot <= (minute + boot) / slot_minutes; slot++) {
        most.servers = max_i32(most.servers, cycle->servers[(size_t)slot % cycle->length]);
        most.for_load = max_f64(most.for_load, cycle->for_load[(size_t)slot % cycle->length]);
    }
    return most;
}

void timetable_add(struct timetable *timetable, struct change change)
{
    struct change *last = &timetable->changes[max_size(timetable->count, 1) - 1];

    if (timetable->count > 0 && last->servers == change.servers) {
        last->for_load = max_f64(last->for_load, change.for_load);
        return;
    }
    assert(timetable->count < ARRAY_LENGTH(timetable->changes));
    timetable->changes[timetable->count++] = change;
}

void timetable_close(struct timetable *timetable)
{
    struct change *first = timetable->changes, *last = first + timetable->count - 1;

    if (first == last || first->servers != last->servers)
        return;
    last->for_load = max_f64(last->for_load, first->for_load);
    memmove(first, first + 1, --timetable->count * sizeof *first);
}

void timetable_from_cycle(const struct calendar *calendar, int64_t first, double boot_seconds,
                          const struct cycle *cycle, struct timetable *timetable)
{
    int period = period_of(calendar, cycle), boot = whole_minutes(boot_seconds);
    int slot_minutes = (int)(calendar->slot_ms / MINUTE_MS);
    int at = (int)floor_mod(-calendar_minute_of(calendar, first), period);

    timetable->period = period;
    timetable->count = 0;
    for (int minute = 0; minute < period; minute++, at++) {
        if (minute > 0 && at % slot_minutes != 0 && (at + boot) % slot_minutes != 0)
            continue;

        struct change change = asked_at(cycle, slot_minutes, boot, at);

        change.minute = minute;
        timetable_add(timetable, change); /* bringing rises forward adds no change */
    }
    timetable_close(timetable);
}

const struct change *timetable_at(const struct timetable *timetable, const struct zone *zone,
                                  int64_t time, int64_t *until)
{
    const struct zone_period *period = zone_period_at(zone, time);
    int minute = minute_of_week(time + period->offset) % timetable->period;
    size_t next = 0, count = timetable->count;

    assert(count > 0);
    while (next < count && timetable->changes[next].minute <= minute)
        next++;

    int wait = next < count ? timetable->changes[next].minute - minute
                            : timetable->changes[0].minute + timetable->period - minute;
    *until = time - floor_mod(time + period->offset, MINUTE_MS) + (int64_t)wait * MINUTE_MS;
    if (zone && period + 1 < zone->periods + zone->period_count)
        *until = min_i64(*until, period[1].start);
    return &timetable->changes[(next + count - 1) % count];
}
