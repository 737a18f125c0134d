#include "plan/timetable.h"

#include <assert.h>
#include <stdlib.h>

/* A timetable may be left in place for a long time, so it avoids a whole year's clock changes. */
#define LIFE_MS (400 * DAY_MS)

static int period_of(const struct calendar *calendar, const struct cycle *cycle)
{
    return cycle->length > calendar->slots_a_day ? MINUTES_A_WEEK : MINUTES_A_DAY;
}

static int boot_minutes(double boot_seconds)
{
    return (int)ceil(boot_seconds / 60);
}

void timetable_avoid_clock_changes(const struct calendar *calendar, int64_t first,
                                   double boot_seconds, struct cycle *cycle)
{
    const struct zone *zone = calendar->history.zone;
    int64_t start = first * calendar->slot_ms - DAY_MS;
    int period = period_of(calendar, cycle);

    memset(cycle->keeps_count, 0, sizeof cycle->keeps_count);
    if (!zone)
        return;
    for (const struct zone_period *next = zone_period_at(zone, start) + 1;
         next < zone->periods + zone->period_count && next->start < start + LIFE_MS; next++) {
        int from = minute_of_week(next->start + min_i64(next->offset, next[-1].offset));
        int64_t minutes = llabs(next->offset - next[-1].offset) / MINUTE_MS;

        for (size_t slot = 0; slot < cycle->length; slot++) {
            int minute = calendar_minute_of(calendar, first + (int64_t)slot) - from;

            cycle->keeps_count[slot] |=
                floor_mod(minute, period) < minutes ||
                floor_mod(minute - boot_minutes(boot_seconds), period) < minutes;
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

/* The highest count from `minute` to a boot later, where the cycle starts at minute 0. */
static int32_t asked_at(const struct cycle *cycle, int slot_minutes, int boot, int minute)
{
    int32_t servers = 0;

    for (int slot = minute / slot_minutes; slot <= (minute + boot) / slot_minutes; slot++)
        servers = max_i32(servers, cycle->servers[(size_t)slot % cycle->length]);
    return servers;
}

void timetable_from_cycle(const struct calendar *calendar, int64_t first, double boot_seconds,
                          const struct cycle *cycle, struct timetable *timetable)
{
    int period = period_of(calendar, cycle), boot = boot_minutes(boot_seconds);
    int slot_minutes = (int)(calendar->slot_ms / MINUTE_MS);
    int at = (int)floor_mod(-calendar_minute_of(calendar, first), period);
    int32_t before = asked_at(cycle, slot_minutes, boot, at + period - 1);

    timetable->period = period;
    timetable->count = 0;
    for (int minute = 0; minute < period; minute++, at++) {
        if (at % slot_minutes != 0 && (at + boot) % slot_minutes != 0)
            continue;

        int32_t servers = asked_at(cycle, slot_minutes, boot, at);
        if (servers != before) {
            assert(timetable->count < MAX_SLOTS); /* bringing rises forward adds no change */
            timetable->changes[timetable->count++] =
                (struct change){.minute = minute, .servers = servers};
        }
        before = servers;
    }
    if (timetable->count == 0)
        timetable->changes[timetable->count++] = (struct change){.minute = 0, .servers = before};
}

int32_t timetable_at(const struct timetable *timetable, const struct zone *zone, int64_t time,
                     int64_t *until)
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
    return timetable->changes[(next + count - 1) % count].servers;
}
