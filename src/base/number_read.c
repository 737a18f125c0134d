#include "base/number.h"

#include <math.h>
#include <stdlib.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "base/digits.h"

__extension__ typedef unsigned __int128 uint128;

enum { EXACT_DIGITS = 19, MAX_NUMBER_LENGTH = 400 };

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
ALWAYS_INLINE const char *scan_digits(const char *at, const char *end, uint64_t *digits)
{
    /* Eight bytes at a time, because a branch on each digit is often mispredicted. */
    while (end - at >= 8) {
        uint64_t word = load_digits(at), others = other_bytes(word);
        unsigned count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;

        if (count == 0)
            return at;
        *digits = *digits * powers_of_ten[count] + join_digits(word << (64 - 8 * count));
        at += count;
        if (count < 8)
            return at;
    }
    for (; at < end && is_digit(*at); at++)
        *digits = *digits * 10 + (uint64_t)(*at - '0');
    return at;
}

/* Returns digits / 10^decimals, correctly rounded. */
ALWAYS_INLINE double divide(uint64_t digits, size_t decimals)
{
    uint64_t divisor = powers_of_ten[decimals];

    if (digits <= UINT64_C(1) << 53 && decimals < EXACT_DIGITS)
        return (double)(int64_t)digits / (double)(int64_t)divisor; /* both are exact */
    if (digits == 0)
        return 0;

    /*
     * Keep 62 or 63 bits of the quotient, and set the last if there is a remainder. That rounds to
     * the same double as the exact quotient.
     */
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

static bool parse_with_strtod(struct text text, double *value)
{
    char copy[MAX_NUMBER_LENGTH + 1], *end;

    if (text_length(text) == 0 || text_length(text) > MAX_NUMBER_LENGTH)
        return false;
    memcpy(copy, text.at, text_length(text));
    copy[text_length(text)] = '\0';
    if (strspn(copy, "0123456789+-.eE") != text_length(text))
        return false;
    *value = strtod(copy, &end);
    return *end == '\0' && isfinite(*value);
}

/* The slow path, for a number that has an exponent or too many digits. */
static const char *scan_rare(const char *start, const char *at, const char *end, double *value)
{
    bool integer = !memchr(start, '.', (size_t)(at - start));

    if (at < end && (*at | 0x20) == 'e') {
        integer = false;
        at += at + 1 < end && (at[1] == '+' || at[1] == '-') ? 2 : 1;
        while (at < end && is_digit(*at))
            at++;
    }
    if (!parse_with_strtod((struct text){.at = start, .end = at}, value) ||
        (integer && fabs(*value) >= 0x1p63))
        return NULL;
    return at;
}

ALWAYS_INLINE const char *scan(const char *start, const char *end, double *value)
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

ALWAYS_INLINE const char *skip_space(const char *at, const char *end)
{
    while (at < end && *at <= ' ' && is_space(*at))
        at++;
    return at;
}

/*
 * The fast path, in one 64-bit word: 1 to 8 characters, all digits except perhaps one inner point.
 */
ALWAYS_INLINE bool scan_short(const char *at, size_t length, double *value)
{
    static const double divisors[] = {1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1, 1};
    uint64_t word = load_digits(at) << (64 - 8 * length), point = other_bytes(word) >> 7;
    uint64_t before_point = point - (point != 0), first_byte = UINT64_C(1) << (64 - 8 * length);
    bool lone_point = ((point & before_point) | ((word & point * 0xff) ^ point * ('.' ^ '0'))) == 0;
    bool inside = (point & (first_byte | UINT64_C(1) << 56)) == 0;

    if (!lone_point || !inside || (at[0] == '0' && length > 1 && at[1] != '.'))
        return false;
    word = (word & ~(point * 0xff | before_point)) | (word & before_point) << 8;
    *value = (double)(int64_t)join_digits(word) /
             divisors[__builtin_ctzll(point | UINT64_C(1) << 56) / 8];
    return true;
}

/* How many of the next 16 characters are digits or points, or 0 if that is not known. */
ALWAYS_INLINE size_t measure_plain(const char *at, const char *end)
{
#ifdef __SSE2__
    if (end - at > 16) {
        __m128i bytes = _mm_loadu_si128((const void *)at);
        __m128i digits = _mm_cmplt_epi8(_mm_add_epi8(bytes, _mm_set1_epi8(INT8_MAX + 1 - '0')),
                                        _mm_set1_epi8(INT8_MIN + 10));
        __m128i plain = _mm_or_si128(digits, _mm_cmpeq_epi8(bytes, _mm_set1_epi8('.')));
        size_t length = (size_t)__builtin_ctz(~(unsigned)_mm_movemask_epi8(plain));

        return (at[length] | 0x20) == 'e' ? 0 : length;
    }
#endif
    (void)at;
    (void)end;
    return 0;
}

/* The fast path for 9 to 15 digits with no point, such as a time in seconds or milliseconds. */
ALWAYS_INLINE bool scan_long_integer(const char *at, size_t length, double *value)
{
    uint64_t high = load_digits(at) << (128 - 8 * length), low = load_digits(at + length - 8);

    if (other_bytes(high) | other_bytes(low) || *at == '0')
        return false;
    *value = (double)(int64_t)(join_digits(high) * powers_of_ten[8] + join_digits(low));
    return true;
}

/* Not inline, so that the fast paths need to save no registers. */
__attribute__((noinline)) static const char *scan_any(const char *at, const char *end,
                                                      double *value)
{
    return scan(at, end, value);
}

const char *number_scan(const char *at, const char *end, double *value)
{
    size_t length = measure_plain(at, end);

    if (length > 8 ? length < 16 && scan_long_integer(at, length, value)
                   : length > 0 && scan_short(at, length, value))
        return at + length;
    return scan_any(at, end, value);
}

ALWAYS_INLINE bool scan_item(const char *at, const char *item_end, const char *end, double *value)
{
    at += at < item_end && *at == ' ';
    if ((size_t)(item_end - at) - 1 < 8 && end - at >= 8 &&
        scan_short(at, (size_t)(item_end - at), value))
        return true;
    at = scan(skip_space(at, end), end, value);
    return at && (at == item_end || skip_space(at, end) == item_end);
}

/* Returns a mask with one bit set for each comma in the next 64 bytes. */
ALWAYS_INLINE uint64_t find_commas(const char *at, const char *end)
{
    uint64_t commas = 0;

#ifdef __SSE2__
    if (end - at >= 64) {
        for (int i = 0; i < 64; i += 16) {
            __m128i found =
                _mm_cmpeq_epi8(_mm_loadu_si128((const void *)(at + i)), _mm_set1_epi8(','));
            commas |= (uint64_t)_mm_movemask_epi8(found) << i;
        }
        return commas;
    }
#endif
    for (int i = 0; i < 64 && i < end - at; i++)
        commas |= (uint64_t)(at[i] == ',') << i;
    return commas;
}

/* Finding the commas first lets the processor work on several numbers at once. */
bool number_scan_list(struct text text, double *values, size_t count)
{
    const char *item = text.at;
    const double *last = values + count - 1;

    for (size_t offset = 0; offset < text_length(text); offset += 64) {
        for (uint64_t commas = find_commas(text.at + offset, text.end); commas;
             commas &= commas - 1) {
            const char *comma = text.at + offset + __builtin_ctzll(commas);

            if (values == last || !scan_item(item, comma, text.end, values++))
                return false;
            item = comma + 1;
        }
    }
    return values == last && scan_item(item, text.end, text.end, values);
}

bool number_parse(struct text text, double *value)
{
    return number_scan(text.at, text.end, value) == text.end || parse_with_strtod(text, value);
}
