#include "plan/tolerance.h"

static double server_minutes(const struct timetable *timetable)
{
    double total = 0;

    for (size_t i = 0; i < timetable->count; i++)
        total += (double)timetable->changes[i].servers *
                 (timetable_end_of(timetable, i) - timetable->changes[i].minute);
    return total;
}

/* Whole numbers keep a change of exactly a tenth from depending on how a ratio rounds. */
static bool is_obeyed(int64_t from, int64_t to, int32_t limit)
{
    int64_t change = from < to ? to - from : from - to;

    return 10 * change > from && change <= limit;
}

/* It works outwards from the peak, so that a staircase is raised by a tenth and not to its top. */
static bool merge_changes(struct timetable *timetable, size_t peak, int32_t max_rise,
                          int32_t max_fall)
{
    struct change *changes = timetable->changes;
    size_t count = timetable->count;
    bool merged = false;

    for (size_t distance = 0; distance < count; distance++) {
        int32_t *risen = &changes[(peak + count - distance) % count].servers;
        int32_t *before = &changes[(peak + 2 * count - distance - 1) % count].servers;
        int32_t *falling = &changes[(peak + distance) % count].servers;
        int32_t *after = &changes[(peak + distance + 1) % count].servers;

        if (*before < *risen && !is_obeyed(*before, *risen, max_rise)) {
            *before = *risen;
            merged = true;
        }
        if (*after < *falling && !is_obeyed(*falling, *after, max_fall)) {
            *after = *falling;
            merged = true;
        }
    }
    return merged;
}

static void drop_repeats(struct timetable *timetable)
{
    int32_t before = timetable->changes[timetable->count - 1].servers;
    size_t kept = 0;

    for (size_t i = 0; i < timetable->count; i++) {
        if (timetable->changes[i].servers != before)
            timetable->changes[kept++] = timetable->changes[i];
        before = timetable->changes[i].servers;
    }
    timetable->count = max_size(kept, 1);
}

double timetable_clear_tolerance(struct timetable *timetable, int32_t max_rise, int32_t max_fall)
{
    double planned = server_minutes(timetable);
    size_t peak = 0;

    for (size_t i = 0; i < timetable->count; i++)
        peak = timetable->changes[i].servers > timetable->changes[peak].servers ? i : peak;
    while (merge_changes(timetable, peak, max_rise, max_fall))
        continue;
    drop_repeats(timetable);
    return planned > 0 ? server_minutes(timetable) / planned - 1 : 0;
}
