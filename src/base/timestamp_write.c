#include "base/timestamp.h"

#include <endian.h>
#include <time.h>

static inline char *write_field(char *out, int value, int digits, char after)
{
    for (int i = digits; i-- > 0; value /= 10)
        out[i] = (char)('0' + value % 10);
    out[digits] = after;
    return out + digits + 1;
}

__attribute__((noinline)) static void remember_day(struct date_memory *memory, int64_t midnight)
{
    time_t seconds = midnight / 1000;
    struct tm utc = {0};
    char text[sizeof memory->text + 1], *at = text;

    gmtime_r(&seconds, &utc);
    at = write_field(at, utc.tm_year + 1900, 4, '-');
    at = write_field(at, utc.tm_mon + 1, 2, '-');
    write_field(at, utc.tm_mday, 2, 'T');
    memcpy(memory->text, text, sizeof memory->text);
    memory->ms = midnight;
}

char *timestamp_write_next(char out[TIMESTAMP_SIZE], struct date_memory *memory, int64_t ms)
{
    if (ms < memory->ms || ms >= memory->ms + DAY_MS || !memory->text[0])
        remember_day(memory, ms - floor_mod(ms, DAY_MS));

    uint32_t clock = (uint32_t)(ms - memory->ms), seconds = clock / 1000, fraction = clock % 1000;
    /* The three fields of "00:00:00" are split into tens and ones side by side, in one word. */
    uint64_t fields =
        seconds / 3600 | (uint64_t)(seconds / 60 % 60) << 24 | (uint64_t)(seconds % 60) << 48;
    uint64_t tens = (fields * 103 >> 10) & 0x000f00000f00000f;
    uint64_t text = htole64(tens + ((fields - 10 * tens) << 8) + 0x30303a30303a3030);

    out = mempcpy(out, memory->text, sizeof memory->text);
    *out++ = 'T';
    out = mempcpy(out, &text, sizeof text);
    *out++ = fraction ? '.' : 'Z';
    if (fraction)
        out = write_field(out, (int)fraction, 3, 'Z');
    *out = '\0';
    return out;
}

char *timestamp_write(char out[TIMESTAMP_SIZE], int64_t ms)
{
    return timestamp_write_next(out, &(struct date_memory){0}, ms);
}
