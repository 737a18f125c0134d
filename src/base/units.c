#include "base/units.h"

#include <math.h>
#include <stdio.h>

#include "base/number.h"

bool parse_bytes(struct text text, double *bytes)
{
    static const char *const units[] = {"|b", "k|ki|kib", "m|mi|mib", "g|gi|gib"};
    struct text unit = {.at = text.end, .end = text.end};

    while (unit.at > text.at && is_letter(unit.at[-1]))
        unit.at--;
    for (int i = 0; i < (int)ARRAY_LENGTH(units); i++) {
        if (text_is_one_of(unit, units[i]) &&
            number_parse(text_trim((struct text){.at = text.at, .end = unit.at}), bytes)) {
            *bytes = floor(ldexp(*bytes, 10 * i));
            return true;
        }
    }
    return false;
}

/* Scaling the text, and not the number, makes 0.7% exactly the same double as 0.007. */
static bool parse_scaled(struct text text, const char *exponent, double *value)
{
    char scaled[NUMBER_SIZE];

    text = text_trim(text);
    return (size_t)snprintf(scaled, sizeof scaled, "%.*se%s", PRINT_TEXT(text), exponent) <
               sizeof scaled &&
           text_length(text) > 0 && number_parse(text_of(scaled), value);
}

bool parse_quantity(struct text text, double *value)
{
    static const char *const decimal[][2] = {
        {"m", "-3"}, {"k", "3"}, {"M", "6"}, {"G", "9"}, {"T", "12"}};
    static const char *const binary[] = {"Ki", "Mi", "Gi", "Ti"};
    struct text unit = {.at = text.end, .end = text.end};

    while (unit.at > text.at && is_letter(unit.at[-1]))
        unit.at--;

    struct text number = {.at = text.at, .end = unit.at};
    for (size_t i = 0; i < ARRAY_LENGTH(decimal); i++)
        if (text_equals(unit, text_of(decimal[i][0])))
            return parse_scaled(number, decimal[i][1], value);
    for (int i = 0; i < (int)ARRAY_LENGTH(binary); i++) {
        if (text_equals(unit, text_of(binary[i])) && number_parse(text_trim(number), value)) {
            *value = ldexp(*value, 10 * (i + 1));
            return true;
        }
    }
    return number_parse(text, value);
}

/* The first name of each is the one that is written. */
static const struct time_unit {
    const char *names;
    double seconds;
} time_units[] = {
    {.names = "ms", .seconds = 0.001},
    {.names = "s|sec|secs|second|seconds", .seconds = 1},
    {.names = "min|m|mins|minute|minutes", .seconds = 60},
    {.names = "h|hr|hrs|hour|hours", .seconds = 3600},
    {.names = "days|d|day", .seconds = 86400},
    {.names = "weeks|w|week", .seconds = 7 * 86400},
};

static bool take_duration_part(struct text *text, double *seconds)
{
    struct text number = {.at = text->at, .end = text->at};

    while (number.end < text->end && (is_digit(*number.end) || *number.end == '.'))
        number.end++;
    *text = text_trim((struct text){.at = number.end, .end = text->end});

    struct text unit = text_take_word(text);
    /* A capital M is as likely to mean months as minutes. */
    if (!number_parse(number, seconds) || text_equals(unit, text_of("M")))
        return false;
    for (size_t i = 0; i < ARRAY_LENGTH(time_units); i++) {
        if (text_is_one_of(unit, time_units[i].names)) {
            *seconds = i == 0 ? *seconds / 1000 : *seconds * time_units[i].seconds;
            return true;
        }
    }
    return false;
}

bool parse_duration(struct text text, double *seconds)
{
    if (number_parse(text, seconds))
        return true;
    *seconds = 0;
    do {
        double part;

        if (!take_duration_part(&text, &part))
            return false;
        *seconds += part;
        text = text_trim(text);
    } while (text.at < text.end);
    return true;
}

bool parse_share(struct text text, double *share)
{
    if (text.at == text.end || text.end[-1] != '%')
        return number_parse(text, share);
    text.end--;
    return parse_scaled(text, "-2", share);
}

const char *format_duration(char out[DURATION_SIZE], double seconds)
{
    const struct time_unit *unit = &time_units[1];

    for (const struct time_unit *larger = unit + 1; larger->seconds <= 86400; larger++)
        if (seconds >= 2 * larger->seconds && fmod(seconds, larger->seconds) == 0)
            unit = larger;
    snprintf(out, DURATION_SIZE, "%.10g %.*s", seconds / unit->seconds,
             (int)strcspn(unit->names, "|"), unit->names);
    return out;
}
