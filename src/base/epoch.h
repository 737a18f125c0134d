/* Times that are written as a count since 1970. */
#ifndef BASE_EPOCH_H
#define BASE_EPOCH_H

#include "base/digits.h"
#include "base/number.h"
#include "base/timestamp.h"

/* Reads epoch seconds, milliseconds, microseconds or nanoseconds, told apart by size. */
static inline bool timestamp_from_epoch(double number, int64_t *ms)
{
    number *= 1000;
    for (int unit = 0; unit < 3 && number >= 1e14; unit++)
        number /= 1000;
    if (!(number >= (double)TIMESTAMP_MIN && number < 1e14))
        return false;
    *ms = (int64_t)(number + (number < 0 ? -0.5 : 0.5));
    return true;
}

/* Reads such a number from the start of the text, and returns its end or NULL. */
static inline const char *timestamp_scan_epoch(struct text text, int64_t *ms)
{
    enum { SECONDS_DIGITS = 10 };
    double number;

    /* Nearly all are ten digits before a comma, and a known length spares measuring them. */
    if (text_length(text) > SECONDS_DIGITS && text.at[SECONDS_DIGITS] == ',' && *text.at != '0') {
        uint64_t high = load_digits(text.at) << 48, low = load_digits(text.at + 2);

        if (!(other_bytes(high) | other_bytes(low))) {
            *ms = (int64_t)(join_digits(high) * 100000000 + join_digits(low)) * 1000;
            return text.at + SECONDS_DIGITS;
        }
    }

    const char *end = number_scan(text.at, text.end, &number);
    return end && timestamp_from_epoch(number, ms) ? end : NULL;
}

#endif
