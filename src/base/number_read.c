#include "base/number.h"

#include <math.h>
#include <stdlib.h>

#define INLINE static inline __attribute__((always_inline))

__extension__ typedef unsigned __int128 uint128;

enum { EXACT_DIGITS = 19, LONGEST_NUMBER = 400 };

static const uint64_t powers_of_ten[EXACT_DIGITS + 1] = {1,
                                                         10,
                                                         100,
                                                         1000,
                                                         10000,
                                                         100000,
                                                         1000000,
                                                         10000000,
                                                         100000000,
                                                         1000000000,
                                                         10000000000,
                                                         100000000000,
                                                         1000000000000,
                                                         10000000000000,
                                                         100000000000000,
                                                         1000000000000000,
                                                         10000000000000000,
                                                         100000000000000000,
                                                         1000000000000000000,
                                                         10000000000000000000U};

/* Appends a run of digits to `digits`, which wraps if there are over 19. */
INLINE const char *scan_digits(const char *at, const char *end, uint64_t *digits)
{
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    /* Eight bytes at a time, because a branch on each digit is often mispredicted. */
    while (end - at >= 8) {
        uint64_t word;

        memcpy(&word, at, sizeof word);
        word ^= 0x3030303030303030;
        uint64_t others = (word | (word + 0x7676767676767676)) & 0x8080808080808080;
        unsigned count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
        if (count == 0)
            return at;
        word <<= 64 - 8 * count;
        word = (word * (1 + (10 << 8)) >> 8) & 0x00ff00ff00ff00ff;
        word = (word * (1 + (100 << 16)) >> 16) & 0x0000ffff0000ffff;
        *digits = *digits * powers_of_ten[count] + (word * (1 + (UINT64_C(10000) << 32)) >> 32);
        at += count;
        if (count < 8)
            return at;
    }
#endif
    for (; at < end && is_digit(*at); at++)
        *digits = *digits * 10 + (uint64_t)(*at - '0');
    return at;
}

/* digits / 10^decimals, rounded once. */
INLINE double divide(uint64_t digits, size_t decimals)
{
    uint64_t divisor = powers_of_ten[decimals];

    if (digits <= UINT64_C(1) << 53 && decimals < EXACT_DIGITS)
        return (double)(int64_t)digits / (double)(int64_t)divisor; /* both are exact */
    if (digits == 0)
        return 0;

    /* A quotient of 62 or 63 bits, with the remainder in its last, rounds as the true one does. */
    int digits_shift = __builtin_clzll(digits), divisor_shift = __builtin_clzll(divisor);
    uint128 dividend = (uint128)(digits << digits_shift) << 62;
    divisor <<= divisor_shift;
    uint64_t quotient = (uint64_t)(dividend / divisor);
    quotient |= quotient * divisor != (uint64_t)dividend;

    uint64_t scale_bits = (uint64_t)(1023 - 62 - digits_shift + divisor_shift) << 52;
    double scale;
    memcpy(&scale, &scale_bits, sizeof scale);
    return (double)(int64_t)quotient * scale;
}

static bool ask_strtod(struct text text, double *value)
{
    char copy[LONGEST_NUMBER + 1], *end;

    if (text_length(text) == 0 || text_length(text) > LONGEST_NUMBER)
        return false;
    memcpy(copy, text.at, text_length(text));
    copy[text_length(text)] = '\0';
    if (strspn(copy, "0123456789+-.eE") != text_length(text))
        return false;
    *value = strtod(copy, &end);
    return *end == '\0' && isfinite(*value);
}

/* The rest of a number that has an exponent or too many digits. */
static const char *scan_rare(const char *start, const char *at, const char *end, double *value)
{
    bool integer = !memchr(start, '.', (size_t)(at - start));

    if (at < end && (*at | 0x20) == 'e') {
        integer = false;
        at += at + 1 < end && (at[1] == '+' || at[1] == '-') ? 2 : 1;
        while (at < end && is_digit(*at))
            at++;
    }
    if (!ask_strtod((struct text){start, at}, value) || (integer && fabs(*value) >= 0x1p63))
        return NULL;
    return at;
}

INLINE const char *scan(const char *start, const char *end, double *value)
{
    bool negative = start < end && *start == '-';
    const char *first = start + negative;
    uint64_t digits = 0;
    const char *at = scan_digits(first, end, &digits);
    size_t whole = (size_t)(at - first), decimals = 0;

    if (whole == 0 || ((whole > 1) & (*first == '0')))
        return NULL;
    if (at < end && *at == '.') {
        const char *fraction = at + 1;
        at = scan_digits(fraction, end, &digits);
        decimals = (size_t)(at - fraction);
        if (decimals == 0)
            return NULL;
    }
    if (whole >= EXACT_DIGITS || whole + decimals > EXACT_DIGITS + (size_t)(*first == '0') ||
        (at < end && (*at | 0x20) == 'e'))
        return scan_rare(start, at, end, value);
    *value = divide(digits, decimals);
    if (negative)
        *value = -*value;
    return at;
}

const char *number_scan(const char *at, const char *end, double *value)
{
    return scan(at, end, value);
}

INLINE const char *skip_space(const char *at, const char *end)
{
    while (at < end && *at <= ' ' && is_space(*at))
        at++;
    return at;
}

bool number_scan_list(struct text text, double *values, size_t count)
{
    const char *at = text.at;

    for (size_t i = 0; i < count; i++) {
        at = scan(skip_space(at, text.end), text.end, &values[i]);
        if (!at)
            return false;
        at = skip_space(at, text.end);
        if (i + 1 < count && (at == text.end || *at++ != ','))
            return false;
    }
    return at == text.end;
}

bool number_parse(struct text text, double *value)
{
    return number_scan(text.at, text.end, value) == text.end || ask_strtod(text, value);
}
