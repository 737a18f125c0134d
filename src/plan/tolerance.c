#include "plan/tolerance.h"

static double server_minutes(const struct timetable *timetable)
{
    double total = 0;

    for (size_t i = 0; i < timetable->count; i++)
        total += (double)timetable->changes[i].servers *
                 (timetable_end_of(timetable, i) - timetable->changes[i].minute);
    return total;
}

/*
 * Raises the lower count on one side of a change, if the HPA would not make it. Whole numbers keep
 * a change of exactly a tenth from depending on how a ratio rounds.
 */
static bool raise_lower_side(int32_t *lower, int32_t higher, bool is_rise, const rs_rules *rules)
{
    int32_t limit = is_rise ? rules->max_scale_up : rules->max_scale_down;
    int32_t raised = max_i32(*lower, rs_rules_round_up(rules, (int64_t)higher - limit));

    if (10 * ((int64_t)higher - raised) <= (is_rise ? raised : higher))
        raised = higher;
    if (raised <= *lower)
        return false;
    *lower = raised;
    return true;
}

/* In a list that is not a cycle, the last change is not followed by the first. */
struct change_list {
    struct change *changes;
    size_t count;
    bool is_cycle;
};

/* It works outwards from the peak, so that a staircase is raised by a tenth and not to its top. */
static bool merge_changes(struct change_list list, size_t peak, const rs_rules *rules)
{
    struct change *changes = list.changes;
    size_t count = list.count;
    bool merged = false;

    for (size_t distance = 0; distance < count; distance++) {
        size_t rise = (peak + count - distance) % count, fall = (peak + distance + 1) % count;

        if (list.is_cycle || rise > 0)
            merged |= raise_lower_side(&changes[(rise + count - 1) % count].servers,
                                       changes[rise].servers, true, rules);
        if (list.is_cycle || fall > 0)
            merged |= raise_lower_side(&changes[fall].servers,
                                       changes[(fall + count - 1) % count].servers, false, rules);
    }
    return merged;
}

static void clear(struct change_list list, const rs_rules *rules)
{
    size_t peak = 0;

    for (size_t i = 0; i < list.count; i++)
        peak = list.changes[i].servers > list.changes[peak].servers ? i : peak;
    while (merge_changes(list, peak, rules))
        continue;
}

static void clear_timetable(struct timetable planned, const rs_rules *rules,
                            struct timetable *cleared)
{
    clear(
        (struct change_list){.changes = planned.changes, .count = planned.count, .is_cycle = true},
        rules);
    *cleared = (struct timetable){.period = planned.period};
    for (size_t i = 0; i < planned.count; i++)
        timetable_add(cleared, planned.changes[i]);
    timetable_close(cleared);
}

/* During an event, the cleared timetable is a floor, unless the event lowers the count. */
static void clear_exceptions(const struct course *planned, const rs_rules *rules,
                             struct course *cleared)
{
    struct period span = course_span(planned);
    struct buffer changes = {.arena = planned->exceptions.arena};

    span.start =
        max_i64(span.start - WEEK_MS, planned->start - floor_mod(planned->start, MINUTE_MS));
    span.end += WEEK_MS;
    for (int64_t time = span.start, until, ignored; time < span.end; time = until) {
        struct change change = {.minute = (int)((time - span.start) / MINUTE_MS),
                                .servers = course_at(planned, time, &until)};

        if (change.servers >=
            timetable_at(&planned->timetable, planned->zone, time, &ignored)->servers)
            change.servers = max_i32(change.servers, course_at(cleared, time, &ignored));
        buffer_append(&changes, &change, sizeof change);
    }

    if (!changes.data)
        return; /* out of memory, which the arena has noted */

    struct change_list list = {.changes = (struct change *)(void *)changes.data,
                               .count = changes.length / sizeof(struct change)};

    clear(list, rules);
    for (size_t i = 0; i < list.count; i++) {
        int64_t end = i + 1 < list.count
                          ? span.start + (int64_t)list.changes[i + 1].minute * MINUTE_MS
                          : span.end;

        course_set(cleared,
                   (struct period){span.start + (int64_t)list.changes[i].minute * MINUTE_MS, end},
                   list.changes[i].servers);
    }
    buffer_free(&changes);
}

double course_clear_tolerance(const struct course *planned, const rs_rules *rules,
                              struct course *cleared)
{
    double before = server_minutes(&planned->timetable);

    *cleared = (struct course){.zone = planned->zone,
                               .start = planned->start,
                               .exceptions = {.arena = planned->exceptions.arena}};
    clear_timetable(planned->timetable, rules, &cleared->timetable);
    if (course_exception_count(planned) > 0)
        clear_exceptions(planned, rules, cleared);
    return before > 0 ? server_minutes(&cleared->timetable) / before - 1 : 0;
}
