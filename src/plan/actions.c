#include "plan/actions.h"

static size_t add_to_entries(struct timetable_entry *entries, size_t count,
                             struct timetable_entry added)
{
    size_t i = 0;

    while (i < count && (entries[i].minute != added.minute || entries[i].servers != added.servers))
        i++;
    added.days |= i < count ? entries[i].days : 0;
    entries[i] = added;
    return max_size(count, i + 1);
}

size_t timetable_list_entries(const struct timetable *timetable,
                              struct timetable_entry entries[MAX_SLOTS])
{
    bool is_daily = timetable->period == MINUTES_A_DAY || timetable->count == 1;
    size_t count = 0;

    for (const struct change *change = timetable->changes;
         change < timetable->changes + timetable->count; change++)
        count =
            add_to_entries(entries, count,
                           (struct timetable_entry){
                               .days = is_daily ? EVERY_DAY : 1U << change->minute / MINUTES_A_DAY,
                               .minute = change->minute % MINUTES_A_DAY,
                               .servers = change->servers});
    return count;
}

struct lister {
    const struct course *course;
    int64_t now, end; /* after the end, there is only the timetable */
    struct buffer actions;
};

static int32_t count_at(const struct lister *lister, int64_t time)
{
    int64_t until;

    return course_at(lister->course, time, &until);
}

static bool is_plain_time(const struct zone *zone, int64_t local)
{
    int64_t moments[2];

    return zone_moments(zone, local, moments) == 1;
}

static void add_action(struct lister *lister, struct action action)
{
    buffer_append(&lister->actions, &action, sizeof action);
}

/*
 * Adds an action for each run of times at which the entry sets the course's count. One that is not
 * the timetable's own has no need to run where that is no change.
 */
static void add_runs(struct lister *lister, struct timetable_entry entry, bool is_own)
{
    const struct zone *zone = lister->course->zone;
    struct action run = {.entry = entry, .first = INT64_MIN};
    bool is_running = false, is_first = true;

    for (int64_t day = floor_divide(lister->now, DAY_MS) - 1; day * DAY_MS < lister->end; day++) {
        int64_t local = day * DAY_MS + (int64_t)entry.minute * MINUTE_MS;

        if (!(entry.days >> weekday_of(day) & 1) || zone_first_moment(zone, local) <= lister->now)
            continue;

        int64_t time = zone_first_moment(zone, local);
        bool fits =
            count_at(lister, time) == entry.servers &&
            (is_own || (is_plain_time(zone, local) && count_at(lister, time - 1) != entry.servers));

        if (is_running && !fits)
            add_action(lister, run);
        if (!is_running && !(is_own && is_first))
            run.first = time;
        run.last = time;
        is_running = fits;
        is_first = false;
    }
    run.last = is_own ? INT64_MAX : run.last;
    if (is_running)
        add_action(lister, run);
}

static bool is_among(const struct timetable_entry *entries, size_t count,
                     struct timetable_entry one)
{
    for (size_t i = 0; i < count; i++)
        if (entries[i].minute == one.minute && entries[i].servers == one.servers &&
            (entries[i].days & one.days))
            return true;
    return false;
}

/* Changes that the timetable's own entries do not make get entries too, as a long event repeats. */
static void add_exceptions(struct lister *lister, const struct timetable_entry *own,
                           size_t own_count)
{
    const struct course *course = lister->course;
    struct buffer room = {.arena = lister->actions.arena};
    struct period span = course_span(course);
    size_t count = 0;

    for (int64_t time = span.start, until; time <= span.end; time = until) {
        int64_t local = zone_local_time(course->zone, time);
        struct timetable_entry entry = {.days = 1U << minute_of_week(local) / MINUTES_A_DAY,
                                        .minute = minute_of_week(local) % MINUTES_A_DAY,
                                        .servers = course_at(course, time, &until)};

        if (time <= lister->now || entry.servers == count_at(lister, time - 1))
            continue;
        if (!is_plain_time(course->zone, local))
            add_action(lister, (struct action){.entry = entry, .first = time, .last = time});
        else if (!is_among(own, own_count, entry) && buffer_append(&room, &entry, sizeof entry))
            count = add_to_entries((struct timetable_entry *)(void *)room.data, count, entry);
    }
    for (size_t i = 0; i < count; i++)
        add_runs(lister, ((struct timetable_entry *)(void *)room.data)[i], false);
    buffer_free(&room);
}

size_t actions_list(const struct course *course, int64_t now, struct action **actions)
{
    struct timetable_entry entries[MAX_SLOTS];
    size_t count = timetable_list_entries(&course->timetable, entries);
    struct lister lister = {.course = course,
                            .now = now,
                            .end = max_i64(course_span(course).end, now) + WEEK_MS + 2 * DAY_MS,
                            .actions = {.arena = course->exceptions.arena}};

    for (size_t i = 0; i < count; i++)
        add_runs(&lister, entries[i], true);
    add_exceptions(&lister, entries, count);
    *actions = (struct action *)(void *)lister.actions.data;
    return lister.actions.length / sizeof **actions;
}
