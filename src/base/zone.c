#include "base/zone.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/minmax.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+-/"

enum { MAX_FILE_BYTES = 1 << 16, HEADER_BYTES = 44, TYPE_BYTES = 6, HOUR_MS = 3600000 };

/* A file ends with a rule for the years after its table. We follow it through these. */
enum { FIRST_RULE_YEAR = 1970, LAST_RULE_YEAR = 2200 };

/* A signed number with its highest byte first. */
static int64_t read_integer(const char *at, size_t size)
{
    uint64_t value = at[0] & 0x80 ? UINT64_MAX : 0;

    for (size_t i = 0; i < size; i++)
        value = value << 8 | (unsigned char)at[i];
    return (int64_t)value;
}

/* One header and its data. A file has two: with 4-byte times, and then with 8-byte ones. */
struct section {
    size_t change_count, type_count;
    const char *times, *type_of_change, *types;
    struct text names;
};

static bool take_section(struct text *file, size_t time_size, struct section *section)
{
    enum { UT_FLAGS, STANDARD_FLAGS, LEAP_SECONDS, CHANGES, TYPES, NAME_BYTES, COUNTS };
    size_t counts[COUNTS];

    if (text_length(*file) < HEADER_BYTES || memcmp(file->at, "TZif", 4) != 0)
        return false;
    for (size_t i = 0; i < COUNTS; i++)
        counts[i] = (size_t)read_integer(file->at + 20 + 4 * i, 4) % MAX_FILE_BYTES;

    size_t size = HEADER_BYTES + counts[CHANGES] * (time_size + 1) + counts[TYPES] * TYPE_BYTES +
                  counts[NAME_BYTES] + counts[STANDARD_FLAGS] + counts[UT_FLAGS];
    /* The zones under right/ count leap seconds, which nobody's timestamps do. */
    if (size > text_length(*file) || counts[TYPES] == 0 || counts[LEAP_SECONDS] > 0)
        return false;
    *section = (struct section){.change_count = counts[CHANGES],
                                .type_count = counts[TYPES],
                                .times = file->at + HEADER_BYTES};
    section->type_of_change = section->times + counts[CHANGES] * time_size;
    section->types = section->type_of_change + counts[CHANGES];
    section->names.at = section->types + counts[TYPES] * TYPE_BYTES;
    section->names.end = section->names.at + counts[NAME_BYTES];
    file->at += size;
    return true;
}

static void set_abbreviation(struct zone_period *period, struct text name)
{
    memcpy(period->abbreviation, name.at,
           min_size(text_length(name), sizeof period->abbreviation - 1));
}

static struct zone_period period_of_type(const struct section *section, size_t type, int64_t start)
{
    const char *record = section->types + min_size(type, section->type_count - 1) * TYPE_BYTES;
    struct zone_period period = {
        .start = start, .offset = clamp_i64(read_integer(record, 4) * 1000, -DAY_MS, DAY_MS)};
    struct text name = section->names;

    name.at += min_size((unsigned char)record[5], text_length(name));
    set_abbreviation(&period, text_take(&name, '\0'));
    return period;
}

static int take_number(struct text *rule)
{
    int number = 0;

    while (is_digit(text_first(*rule)) && number < 1000)
        number = 10 * number + (*rule->at++ - '0');
    return number;
}

/* Such as "2", "-1" or "5:30". */
static int64_t take_duration(struct text *rule)
{
    int64_t sign = text_skip(rule, "-") ? -1 : 1, ms = 0, unit = HOUR_MS;

    text_skip(rule, "+");
    do {
        ms += take_number(rule) * unit;
        unit /= 60;
    } while (text_skip(rule, ":"));
    return sign * ms;
}

/* Such as "CET-1" or "<+11>". The rule gives offsets with the opposite sign. */
static struct zone_period take_season(struct text *rule, int64_t default_offset)
{
    struct zone_period period = {.offset = default_offset};

    set_abbreviation(&period, text_skip(rule, "<") ? text_take(rule, '>') : text_take_word(rule));
    if (rule->at < rule->end && *rule->at != ',')
        period.offset = clamp_i64(-take_duration(rule), -DAY_MS, DAY_MS);
    return period;
}

/* ",M3.5.0/2" is 02:00 on the last (5) Sunday (0) of March. It gives that local time in a year. */
static bool take_change(struct text *rule, int year, int64_t *local)
{
    int month = text_skip(rule, ",M") ? take_number(rule) : 0;
    int week = text_skip(rule, ".") ? take_number(rule) : 0;
    int weekday = text_skip(rule, ".") ? take_number(rule) : 0;

    if (!timestamp_of_date(year, month, 1, local))
        return false;

    int day = 1 + (int)floor_mod(weekday - (*local / DAY_MS + 4), 7) + 7 * (week - 1);
    if (!timestamp_of_date(year, month, day, local) &&
        !timestamp_of_date(year, month, day - 7, local))
        return false;
    *local += text_skip(rule, "/") ? take_duration(rule) : INT64_C(2) * HOUR_MS;
    return true;
}

static void add_period(struct zone_period *periods, size_t *count, struct zone_period period)
{
    if (period.start > periods[*count - 1].start)
        periods[(*count)++] = period;
}

static void follow_rule(struct text rule, struct zone_period *periods, size_t *count)
{
    struct zone_period standard = take_season(&rule, 0);
    struct zone_period summer = take_season(&rule, standard.offset + HOUR_MS);

    for (int year = FIRST_RULE_YEAR; year <= LAST_RULE_YEAR; year++) {
        struct text changes = rule;

        if (!take_change(&changes, year, &summer.start) ||
            !take_change(&changes, year, &standard.start))
            return;
        summer.start -= standard.offset;
        standard.start -= summer.offset;
        add_period(periods, count, summer.start < standard.start ? summer : standard);
        add_period(periods, count, summer.start < standard.start ? standard : summer);
    }
}

bool zone_parse(struct arena *arena, struct text file, struct zone *zone)
{
    struct section old, section;

    if (!take_section(&file, 4, &old) || !take_section(&file, 8, &section))
        return false;

    size_t count = 1,
           most = section.change_count + (size_t)2 * (LAST_RULE_YEAR - FIRST_RULE_YEAR + 2);
    struct zone_period *periods = arena_alloc(arena, most, sizeof *periods);
    if (!periods)
        return false;
    periods[0] = period_of_type(&section, 0, INT64_MIN);
    for (size_t i = 0; i < section.change_count; i++) {
        int64_t seconds = clamp_i64(read_integer(section.times + 8 * i, 8), TIMESTAMP_MIN / 1000,
                                    TIMESTAMP_MAX / 1000);

        add_period(
            periods, &count,
            period_of_type(&section, (unsigned char)section.type_of_change[i], seconds * 1000));
    }
    follow_rule(text_trim(file), periods, &count);
    zone->periods = periods;
    zone->period_count = count;
    return true;
}

/* Schedulers know a zone only by its main name, and its other names are links to that file. */
static const char *canonical_name(struct arena *arena, const char *folder, const char *path)
{
    char real_folder[PATH_MAX], real_path[PATH_MAX];

    if (!realpath(folder, real_folder) || !realpath(path, real_path))
        return NULL;

    struct text name = text_of(real_path);
    if (!text_skip(&name, real_folder) || !text_skip(&name, "/"))
        return NULL;
    text_skip(&name, "posix/");
    if (text_is_one_of(name, "posixrules|localtime|Factory"))
        return NULL;
    return text_is_one_of(name, "Etc/UTC") ? "UTC" : arena_copy(arena, name.at, text_length(name));
}

/* A name cannot have a point, so it cannot lead out of the folder. */
const struct zone *zone_load(struct task *task, const char *name)
{
    const char *chosen = getenv("TZDIR"), *folder = chosen ? chosen : "/usr/share/zoneinfo";
    const char *path = arena_printf(&task->arena, "%s/%.64s", folder, name);
    struct zone *zone = arena_alloc(&task->arena, 1, sizeof *zone);
    struct buffer file = {.arena = &task->arena};
    struct stat status;

    if (zone && strspn(name, NAME_CHARACTERS) == strlen(name) && strcmp(name, "localtime") != 0 &&
        stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size < MAX_FILE_BYTES &&
        file_load(task, path, MAX_FILE_BYTES, &file) &&
        zone_parse(&task->arena, buffer_contents(&file), zone)) {
        zone->name = canonical_name(&task->arena, folder, path);
        if (zone->name)
            return zone;
    }
    fault_set(&task->fault, FAULT_INVALID_PARAMETER, IN_FIELD("timezone"),
              "timezone is '%.64s', which the system's zone data (tzdata) lacks: give a name such "
              "as Europe/Berlin or America/New_York",
              name);
    return NULL;
}

const struct zone_period *zone_period_at(const struct zone *zone, int64_t time)
{
    static const struct zone_period utc = {.start = INT64_MIN, .abbreviation = "UTC"};
    const struct zone_period *period = zone ? zone->periods : &utc;

    for (size_t count = zone ? zone->period_count : 1; count > 1; count -= count / 2)
        period += period[count / 2].start <= time ? count / 2 : 0;
    return period;
}

size_t zone_moments(const struct zone *zone, int64_t local, int64_t moments[2])
{
    size_t count = 0;

    /* The offset is the one from before any change nearby, or the one from after it. */
    for (int64_t side = -DAY_MS; side <= DAY_MS; side += 2 * DAY_MS) {
        int64_t offset = zone_period_at(zone, local + side)->offset;

        if (zone_period_at(zone, local - offset)->offset == offset &&
            (count == 0 || moments[0] != local - offset))
            moments[count++] = local - offset;
    }
    return count;
}

int64_t zone_first_moment(const struct zone *zone, int64_t local)
{
    int64_t moments[2];

    if (zone_moments(zone, local, moments) > 0)
        return moments[0];
    return local - zone_period_at(zone, local - DAY_MS)->offset;
}
