#include "api/formats/keda_triggers.h"

#include <time.h>

#include "api/formats/timetable.h"
#include "api/operations/phrases.h"
#include "json/writer.h"

enum { LONGEST_MONTH = 31 };

/* Minutes of a timetable's period. The end may be in the next period. */
struct stretch {
    int start, end;
    int32_t servers;
    unsigned months;
};

/* Periods that are alike but for their days of the month. They are in UTC, whose clocks never
 * change. */
struct dated {
    struct exception first;
    uint32_t start_days, end_days;
};

struct triggers {
    struct buffer *out;
    const struct answer *answer;
    const struct course *course;
    int period;
    unsigned days_without_midnight;
    size_t count;
    struct buffer dated;
};

static struct tm date_of(int64_t time)
{
    time_t seconds = floor_divide(time, 1000);
    struct tm date = {0};

    gmtime_r(&seconds, &date);
    return date;
}

static void write_trigger(struct buffer *out, const char *name, const char *zone,
                          const char *const start_and_end[2], int32_t servers)
{
    json_write_open(out, NULL, '{');
    json_write_string(out, "type", "cron");
    json_write_string(out, "name", name);
    json_write_open(out, "metadata", '{');
    json_write_string(out, "timezone", zone);
    json_write_string(out, "start", start_and_end[0]);
    json_write_string(out, "end", start_and_end[1]);
    json_write_string(out, "desiredReplicas", arena_printf(out->arena, "%d", servers));
    json_write_close(out, '}');
    json_write_close(out, '}');
}

static void write_weekly(struct triggers *triggers, struct stretch stretch, int start, int end)
{
    int minutes[] = {(start + triggers->period) % triggers->period,
                     (end + triggers->period) % triggers->period};
    const char *crons[2];

    for (size_t i = 0; i < 2; i++)
        crons[i] = plan_cron(triggers->answer, stretch.months,
                             triggers->period == MINUTES_A_DAY ? EVERY_DAY
                                                               : 1U << minutes[i] / MINUTES_A_DAY,
                             minutes[i]);
    write_trigger(triggers->out,
                  arena_printf(triggers->out->arena, "rightsize-%03zu", ++triggers->count),
                  plan_timezone(triggers->answer), crons, stretch.servers);
}

/* Whether this is 00:00 or 01:00 on a day that may have no midnight, or on a day beside one. */
static bool is_unsafe_to_cross(const struct triggers *triggers, int hour)
{
    for (int day = hour / 24 - 1; day <= hour / 24 + 1; day++)
        if (triggers->days_without_midnight >> (day + DAYS_A_WEEK) % DAYS_A_WEEK & 1)
            return hour % 24 <= 1;
    return false;
}

/*
 * KEDA's cron library loses track of a day that has no midnight, so triggers are cut round one.
 * The minute between two pieces is bridged by the HPA, which waits five before it scales down.
 */
static void write_stretch(struct triggers *triggers, struct stretch stretch)
{
    int start = stretch.start;

    for (int hour = start / 60 + 1; 60 * hour <= stretch.end; hour++) {
        int cut = 60 * hour;

        if (is_unsafe_to_cross(triggers, hour)) {
            write_weekly(triggers, stretch, start < cut - 1 ? start : cut - 2, cut - 1);
            start = cut;
        }
    }
    if (start < stretch.end)
        write_weekly(triggers, stretch, start, stretch.end);
}

static bool is_alike(struct exception a, struct exception b)
{
    int64_t length = a.period.end - a.period.start;

    return a.servers == b.servers && length < DAY_MS && length == b.period.end - b.period.start &&
           (a.period.start - b.period.start) % DAY_MS == 0 &&
           date_of(a.period.start).tm_mon == date_of(b.period.start).tm_mon &&
           date_of(a.period.end).tm_mon == date_of(b.period.end).tm_mon;
}

static void add_dated(struct triggers *triggers, struct exception added)
{
    struct dated *all = (struct dated *)(void *)triggers->dated.data;
    struct dated one = {.first = added,
                        .start_days = 1U << date_of(added.period.start).tm_mday,
                        .end_days = 1U << date_of(added.period.end).tm_mday};

    if (added.servers == 0) /* KEDA refuses 0, which is what no trigger means */
        return;
    for (size_t i = 0; i < triggers->dated.length / sizeof *all; i++) {
        if (is_alike(all[i].first, added)) {
            all[i].start_days |= one.start_days;
            all[i].end_days |= one.end_days;
            return;
        }
    }
    buffer_append(&triggers->dated, &one, sizeof one);
}

static const char *dated_cron(struct arena *arena, int64_t time, uint32_t days)
{
    struct buffer cron = {.arena = arena};
    struct tm date = date_of(time);

    buffer_printf(&cron, "%d %d", date.tm_min, date.tm_hour);
    cron_write_field(&cron, days, 0, 0);
    buffer_printf(&cron, " %d *", date.tm_mon + 1);
    return buffer_text(&cron);
}

static void write_dated(struct triggers *triggers)
{
    const struct dated *all = (const struct dated *)(const void *)triggers->dated.data;
    size_t count = triggers->dated.length / sizeof *all;
    struct arena *arena = triggers->out->arena;
    int64_t earliest = course_span(triggers->course).start;

    for (size_t i = 0; i < count; i++) {
        const char *crons[] = {dated_cron(arena, all[i].first.period.start, all[i].start_days),
                               dated_cron(arena, all[i].first.period.end, all[i].end_days)};

        write_trigger(triggers->out, arena_printf(arena, "rightsize-dated-%03zu", i + 1), "UTC",
                      crons, all[i].first.servers);
        earliest = min_i64(earliest, all[i].first.period.start);
    }
    if (course_exception_count(triggers->course) == 0)
        return;

    /* A month that is turned off is off from its first day. */
    int64_t day = floor_divide(zone_local_time(triggers->course->zone, earliest), DAY_MS);

    task_warn(
        triggers->answer->task, "triggers_expire", count,
        arena_printf(arena,
                     "a cron line has no year, so the triggers for your events would run "
                     "again: remove them by applying a new plan after %s, and before %s",
                     phrase_date_of(triggers->answer, course_span(triggers->course).end),
                     phrase_date(triggers->answer, day - date_of(day * DAY_MS).tm_mday + 365)));
}

/* When a stretch holds, if it starts on this day. It is empty if the stretch is for another day. */
static struct period period_on(const struct triggers *triggers, struct stretch stretch, int64_t day)
{
    const struct zone *zone = triggers->course->zone;
    int64_t start = day * DAY_MS + (int64_t)(stretch.start % MINUTES_A_DAY) * MINUTE_MS;

    if (triggers->period == MINUTES_A_WEEK &&
        weekday_of(day) != stretch.start / MINUTES_A_DAY % DAYS_A_WEEK)
        return (struct period){0};
    return (struct period){
        zone_first_moment(zone, start),
        zone_first_moment(zone, start + (int64_t)(stretch.end - stretch.start) * MINUTE_MS)};
}

/* The months of the days on which the stretch would start, and then undo an event. */
static unsigned months_in_conflict(const struct triggers *triggers, struct stretch stretch)
{
    struct period span = course_span(triggers->course);
    unsigned months = 0;

    for (int64_t day = floor_divide(span.start - WEEK_MS, DAY_MS) - 1;
         day * DAY_MS < span.end + DAY_MS; day++) {
        struct period period = period_on(triggers, stretch, day);

        for (int64_t time = period.start, until; time < period.end; time = until)
            if (course_at(triggers->course, time, &until) < stretch.servers)
                months |= 1U << date_of(day * DAY_MS).tm_mon;
    }
    return months;
}

/* In those months, dated triggers give the stretch's count wherever no event replaces it. */
static void stand_in_for(struct triggers *triggers, struct stretch stretch, unsigned months)
{
    struct period span = course_span(triggers->course);

    for (int64_t day = floor_divide(span.start, DAY_MS) - LONGEST_MONTH - 1;
         day <= floor_divide(span.end, DAY_MS) + LONGEST_MONTH + 1; day++) {
        struct period period = period_on(triggers, stretch, day);

        if (!(months >> date_of(day * DAY_MS).tm_mon & 1))
            continue;
        for (int64_t time = period.start, until; time < period.end; time = until)
            if (course_at(triggers->course, time, &until) == stretch.servers)
                add_dated(triggers,
                          (struct exception){{time, min_i64(until, period.end)}, stretch.servers});
    }
}

/*
 * A trigger that started in a month which is on, and was to end in one which is off, would never
 * end. So one that has to be turned off is first cut at each midnight, with a minute between the
 * pieces.
 */
static void write_around_events(struct triggers *triggers, struct stretch whole)
{
    if (months_in_conflict(triggers, whole) == 0) {
        write_stretch(triggers, whole);
        return;
    }
    for (struct stretch piece = whole; piece.start < whole.end; piece.start = piece.end) {
        int midnight = (piece.start / MINUTES_A_DAY + 1) * MINUTES_A_DAY;

        piece.end = min_i32(whole.end, midnight);

        unsigned off = months_in_conflict(triggers, piece);
        struct stretch written = piece;

        stand_in_for(triggers, piece, off);
        written.months &= ~off;
        written.end = off ? min_i32(piece.end, midnight - 1) : piece.end;
        if (written.start < written.end)
            write_stretch(triggers, written);
    }
}

void keda_write_cron_triggers(struct buffer *out, const struct answer *answer,
                              const struct course *course)
{
    struct timetable timetable = course->timetable;
    int32_t fixed = timetable.changes->servers;

    /* A trigger must end, so a fixed count is two of them, at hours when no clocks change. */
    if (timetable.count == 1)
        timetable = (struct timetable){.period = MINUTES_A_DAY,
                                       .changes = {{.minute = 6 * 60, .servers = fixed},
                                                   {.minute = 18 * 60, .servers = fixed}},
                                       .count = 2};

    struct triggers triggers = {.out = out,
                                .answer = answer,
                                .course = course,
                                .period = timetable.period,
                                .dated = {.arena = out->arena}};

    if (timetable.period == MINUTES_A_WEEK)
        triggers.days_without_midnight =
            timetable_days_without_midnight(course->zone, course->start);
    for (size_t i = 0; i < course_exception_count(course); i++)
        add_dated(&triggers, *course_exception(course, i));
    for (size_t i = 0; i < timetable.count; i++)
        if (timetable.changes[i].servers > 0)
            write_around_events(&triggers, (struct stretch){.start = timetable.changes[i].minute,
                                                            .end = timetable_end_of(&timetable, i),
                                                            .servers = timetable.changes[i].servers,
                                                            .months = EVERY_MONTH});
    write_dated(&triggers);
}
