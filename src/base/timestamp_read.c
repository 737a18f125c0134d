#include "base/timestamp.h"

#include <endian.h>
#include <time.h>

enum { LONGEST_INTERVAL = 100 };

struct date {
    int year, month, day;
};

/* Takes up to `most` digits, and returns how many. */
static int take_digits(struct text *text, int most, int *value)
{
    int count = 0;

    for (*value = 0; count < most && is_digit(text_first(*text)); count++)
        *value = *value * 10 + (*text->at++ - '0');
    return count;
}

static void skip_any(struct text *text, const char *characters)
{
    while (text->at < text->end) {
        if (*text->at && strchr(characters, *text->at))
            text->at++;
        else if (!text_skip(text, "\u00a0") && !text_skip(text, "\u202f"))
            return;
    }
}

static int month_named(struct text word)
{
    static const char *const names[] = {"jan|january", "feb|february", "mar|march",
                                        "apr|april",   "may",          "jun|june",
                                        "jul|july",    "aug|august",   "sep|sept|september",
                                        "oct|october", "nov|november", "dec|december"};

    for (int i = 0; i < 12; i++)
        if (text_is_one_of(word, names[i]))
            return i + 1;
    return 0;
}

static void skip_weekday(struct text *text)
{
    struct text rest = *text;

    if (is_letter(text_first(rest)) &&
        text_is_one_of(text_take_word(&rest),
                       "mon|tue|wed|thu|fri|sat|sun|monday|tuesday|wednesday|thursday|"
                       "friday|saturday|sunday")) {
        skip_any(&rest, " ,.");
        *text = rest;
    }
}

/* One of a date's three parts: digits, or a month's name, which has `digits` 0. */
struct part {
    int value, digits;
    char separator;
};

static bool take_part(struct text *text, bool last, struct part *part)
{
    part->digits = take_digits(text, 4, &part->value);
    if (part->digits == 0)
        part->value = month_named(text_take_word(text));
    if (last)
        return part->digits > 0;

    struct text rest = *text;
    if (is_letter(text_first(rest)) && text_is_one_of(text_take_word(&rest), "st|nd|rd|th"))
        *text = rest;
    rest = *text;
    part->separator = text_first(rest);
    skip_any(text, " ,./-");
    return (part->digits > 0 || part->value > 0) && text->at > rest.at;
}

static size_t count_digits(struct text text)
{
    size_t count = 0;

    while (count < text_length(text) && is_digit(text.at[count]))
        count++;
    return count;
}

/* The year is 0 if the time follows the day directly, as in "May 4 10:00". */
static enum timestamp_form take_date(struct text *text, enum date_order order, struct date *date)
{
    struct part a, b, c;

    if (count_digits(*text) == 8 && text_length(*text) > 8) {
        take_digits(text, 4, &date->year);
        take_digits(text, 2, &date->month);
        take_digits(text, 2, &date->day);
        return date->year >= 1970 && strchr("T_ ", *text->at) ? TIMESTAMP_CERTAIN : NOT_A_TIMESTAMP;
    }
    if (!take_part(text, false, &a) || !take_part(text, false, &b) || !take_part(text, true, &c))
        return NOT_A_TIMESTAMP;

    bool named = a.digits == 0 || b.digits == 0;
    bool yearless =
        a.digits <= 2 && c.digits <= 2 && b.separator == ' ' && text_first(*text) == ':';
    if (!named && ((a.separator != b.separator && !yearless) || !strchr("./-", a.separator)))
        return NOT_A_TIMESTAMP;
    if (a.digits == 4) {
        *date = (struct date){.year = a.value, .month = b.value, .day = c.value};
        return a.value > 0 ? TIMESTAMP_CERTAIN : NOT_A_TIMESTAMP;
    }
    if (a.digits > 2 || b.digits > 2 ||
        (!yearless && c.digits != 2 && (c.digits != 4 || c.value == 0)))
        return NOT_A_TIMESTAMP;

    /* Wherever dates are written with points, the day comes first. */
    bool certain = named || a.value == b.value || (a.separator == '.' && order != MONTH_FIRST);
    bool month_first = named ? a.digits == 0 : order == MONTH_FIRST;
    int century = c.value < 69 ? 2000 : 1900;
    *date = (struct date){.year = c.value + (c.digits == 2 ? century : 0),
                          .month = month_first ? a.value : b.value,
                          .day = month_first ? b.value : a.value};
    if (yearless) {
        date->year = 0;
        text->at -= c.digits + 1;
    }
    return certain ? TIMESTAMP_CERTAIN : TIMESTAMP_BY_ORDER;
}

/* The `date` command puts the year last. */
static bool take_final_year(struct text *text, int *year)
{
    if (text_length(*text) < 5 || text->end[-5] != ' ')
        return false;

    struct text last = {.at = text->end - 4, .end = text->end};
    if (take_digits(&last, 4, year) != 4)
        return false;
    text->end -= 5;
    return true;
}

/* timegm gives the same result, but it takes a lock and is too slow to call for every row. */
bool timestamp_of_date(int year, int month, int day, int64_t *ms)
{
    static const int days_before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    int leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    int years = year - 1;

    if (year < 1 || month < 1 || month > 12 || day < 1 ||
        day > days_before[month] - days_before[month - 1] + (leap && month == 2))
        return false;
    int64_t days = years * INT64_C(365) + years / 4 - years / 100 + years / 400 +
                   days_before[month - 1] + (leap && month > 2) + day - 1;
    *ms = TIMESTAMP_MIN + days * DAY_MS;
    return true;
}

/* Takes all the digits of a second's fraction. */
static inline int take_milliseconds(struct text *text)
{
    int fraction;

    for (int digits = take_digits(text, 3, &fraction); digits < 3; digits++)
        fraction *= 10;
    while (is_digit(text_first(*text)))
        text->at++;
    return fraction;
}

static bool take_clock(struct text *text, bool after_date, int64_t *ms)
{
    int hour, minute, second = 0, fraction = 0;
    bool compact = after_date && count_digits(*text) == 6;

    if (take_digits(text, 2, &hour) == 0 || !(compact || text_skip(text, ":")) ||
        take_digits(text, 2, &minute) != 2 ||
        ((compact || text_skip(text, ":")) && take_digits(text, 2, &second) != 2))
        return false;
    if (text_skip(text, ".") || text_skip(text, ","))
        fraction = take_milliseconds(text);
    skip_any(text, " ");

    struct text rest = *text, word = text_take_word(&rest);
    if (text_length(word) == 2 && text_is_one_of(word, "am|pm")) {
        if (hour < 1 || hour > 12)
            return false;
        hour = hour % 12 + (text_is_one_of(word, "pm") ? 12 : 0);
        *text = rest;
    }
    *ms = ((hour * INT64_C(60) + minute) * 60 + second) * 1000 + fraction;
    return minute < 60 && second <= 60 && *ms <= DAY_MS;
}

static bool is_zone_abbreviation(struct text name)
{
    for (const char *at = name.at; at < name.end; at++)
        if (*at < 'A' || *at > 'Z')
            return false;
    if (text_length(name) < 3 || text_length(name) > 5 || text_is_one_of(name, "get|put|post"))
        return false;
    return name.end[-1] == 'T' || text_is_one_of(name, "utc|msk|wib|wita");
}

/* After an offset, programs add the zone's name: "(Central Time)", "[Europe/Rome]" or "CEST". */
static bool is_zone_remark(struct text text)
{
    text = text_trim(text);
    return text.at == text.end || is_zone_abbreviation(text) ||
           (*text.at == '(' && text.end[-1] == ')') || (*text.at == '[' && text.end[-1] == ']');
}

static bool take_zone(struct text text, struct written_time *time)
{
    int hours = 0, minutes = 0;

    skip_any(&text, " ");

    struct text name = text_take_word(&text);
    time->has_offset = text_is_one_of(name, "z|utc|gmt");
    if (name.at < name.end && !time->has_offset) {
        time->zone_name = name;
        return is_zone_abbreviation(name) && text.at == text.end;
    }

    int sign = text_first(text) == '-' ? -1 : 1;
    if (!text_skip(&text, "+") && !text_skip(&text, "-"))
        return text.at == text.end;
    if (take_digits(&text, 2, &hours) == 0)
        return false;
    text_skip(&text, ":");
    take_digits(&text, 2, &minutes);
    time->has_offset = true;
    time->ms -= sign * (hours * INT64_C(60) + minutes) * 60000;
    return is_zone_remark(text) && hours < 24 && minutes < 60;
}

/* Two digits as a number, or over 99 if they are not digits. */
static inline unsigned two_digits(const char *at)
{
    unsigned tens = (unsigned char)at[0] - (unsigned)'0',
             ones = (unsigned char)at[1] - (unsigned)'0';

    return tens > 9 || ones > 9 ? 100 : 10 * tens + ones;
}

static bool remember_date(const char *at, struct date_memory *memory)
{
    unsigned century = two_digits(at), year = two_digits(at + 2);

    if (century > 99 || year > 99 || at[4] != '-' || at[7] != '-' ||
        !timestamp_of_date((int)(100 * century + year), (int)two_digits(at + 5),
                           (int)two_digits(at + 8), &memory->ms))
        return false;
    memcpy(memory->text, at, sizeof memory->text);
    return true;
}

static inline bool take_iso_offset(struct text *text, int64_t *ms)
{
    const char *at = text->at;

    if (text_length(*text) < 6 || (*at != '+' && *at != '-') || at[3] != ':')
        return false;

    int64_t hours = two_digits(at + 1), minutes = two_digits(at + 4);
    int64_t moment = *ms - (*at == '+' ? 1 : -1) * (hours * 60 + minutes) * 60000;
    if (hours > 23 || minutes > 59 || moment < TIMESTAMP_MIN || moment > TIMESTAMP_MAX)
        return false;
    *ms = moment;
    text->at += 6;
    return true;
}

/* Reads HH:MM:SS as one word. Returns -1 for anything else. */
static int64_t seconds_of_clock(const char *at)
{
    const uint64_t zeros = 0x30303a30303a3030, highest = 0x0905000905000902;
    const uint64_t top_bits = 0x8080808080808080;
    uint64_t word;

    memcpy(&word, at, sizeof word);
    word = le64toh(word) ^ zeros;

    /* Each byte that is too high borrows its top bit, or has it set already. */
    uint64_t pairs = word * 10 + (word >> 8), hour = pairs & 0xff;
    if (((word | ~((highest | top_bits) - word)) & top_bits) != 0 || hour > 23)
        return -1;
    return (int64_t)((hour * 60 + (pairs >> 24 & 0xff)) * 60 + (pairs >> 48 & 0xff));
}

const char *timestamp_scan_iso(struct text text, struct date_memory *memory,
                               struct written_time *time)
{
    const char *at = text.at;

    if (text_length(text) < 19 || at[4] != '-' || (at[10] != 'T' && at[10] != ' ') ||
        (memcmp(at, memory->text, sizeof memory->text) != 0 && !remember_date(at, memory)))
        return NULL;

    int64_t seconds = seconds_of_clock(at + 11);
    if (seconds < 0)
        return NULL;
    *time = (struct written_time){.ms = memory->ms + seconds * 1000};
    text.at += 19;
    if (text_length(text) > 1 && *text.at == '.' && is_digit(text.at[1])) {
        text.at++;
        time->ms += take_milliseconds(&text);
    }
    time->has_offset = text_skip(&text, "Z") || take_iso_offset(&text, &time->ms);
    return text.at;
}

static enum timestamp_form read_moment(struct text text, enum date_order order,
                                       struct written_time *time)
{
    struct date_memory memory = {0};
    struct date date = {0};
    int64_t clock_ms = 0;

    if (text_length(text) > 0 && timestamp_scan_iso(text, &memory, time) == text.end)
        return TIMESTAMP_CERTAIN;
    *time = (struct written_time){0};
    if (text_length(text) > 2 && text.end[-1] == ']' && text_skip(&text, "["))
        text.end--;

    struct text clock = text;
    if (take_clock(&clock, false, &time->ms) && clock.at == clock.end)
        return TIME_OF_DAY;
    skip_weekday(&text);

    enum timestamp_form form = take_date(&text, order, &date);
    time->lacks_year = date.year == 0 && !take_final_year(&text, &date.year);
    if (form == NOT_A_TIMESTAMP ||
        !timestamp_of_date(time->lacks_year ? 2000 : date.year, date.month, date.day, &time->ms))
        return NOT_A_TIMESTAMP;

    clock = text;
    skip_any(&clock, " ,Tt_@:");
    text_skip(&clock, "at ");
    if (clock.at > text.at && is_digit(text_first(clock))) {
        text = clock;
        if (!take_clock(&text, true, &clock_ms))
            return NOT_A_TIMESTAMP;
    }
    time->ms += clock_ms;
    return take_zone(text, time) && time->ms >= TIMESTAMP_MIN && time->ms <= TIMESTAMP_MAX
               ? form
               : NOT_A_TIMESTAMP;
}

/* A zone that follows an interval, as in "10:00 - 11:00 UTC", is that of its start too. */
static enum timestamp_form read_interval(struct text start, struct text end, enum date_order order,
                                         struct written_time *time)
{
    struct written_time later = {0}, as_written = {0};
    struct text clock = end;

    if (!read_moment(end, order, &later) &&
        !(take_clock(&clock, false, &later.ms) && take_zone(clock, &as_written)))
        return NOT_A_TIMESTAMP;

    enum timestamp_form form = read_moment(start, order, time);

    if (later.zone_name.at || as_written.zone_name.at)
        time->zone_name = later.zone_name.at ? later.zone_name : as_written.zone_name;
    if (!time->has_offset && as_written.has_offset) {
        time->ms += as_written.ms;
        time->has_offset = true;
    }
    return time->has_offset || !later.has_offset ? form : NOT_A_TIMESTAMP;
}

enum timestamp_form timestamp_read(struct text text, enum date_order order,
                                   struct written_time *time)
{
    static const char *const separators[] = {" - ", "\u2013", " to ", "/", "-", NULL};
    enum timestamp_form form = read_moment(text, order, time);

    if (form != NOT_A_TIMESTAMP || text_length(text) > LONGEST_INTERVAL ||
        !is_digit(text_first(text)))
        return form;
    for (const char *const *separator = separators; *separator; separator++) {
        /* The last two also stand inside dates, so they count only after a clock. */
        const char *from = (*separator)[1] ? text.at : memchr(text.at, ':', text_length(text));
        const char *at =
            from ? memmem(from, (size_t)(text.end - from), *separator, strlen(*separator)) : NULL;

        if (at)
            return read_interval(text_trim((struct text){text.at, at}),
                                 text_trim((struct text){at + strlen(*separator), text.end}), order,
                                 time);
    }
    return NOT_A_TIMESTAMP;
}

enum timestamp_form timestamp_parse(struct text text, enum date_order order, int64_t *ms)
{
    struct written_time time = {0};
    enum timestamp_form form = timestamp_read(text, order, &time);

    *ms = time.ms;
    return time.lacks_year || time.zone_name.at ? NOT_A_TIMESTAMP : form;
}
