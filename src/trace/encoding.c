#include "trace/encoding.h"

#include <iconv.h>

static bool convert(struct task *task, const char *encoding, struct text *text)
{
    size_t unread = text_length(*text), room = 3 * unread;
    char *in = (char *)text->at, *start = arena_alloc_block(&task->arena, room, 1), *out = start;
    iconv_t converter = iconv_open("UTF-8", encoding);

    if ((intptr_t)converter == -1) {
        task->arena.state = ARENA_BUSY; /* these encodings come with libc, so memory ran out */
        return task_ok(task);
    }

    bool converted = start && iconv(converter, &in, &unread, &out, &room) != (size_t)-1;
    iconv_close(converter);
    if (!converted)
        return task_ok(task) && task_fail(task, FAULT_UNREADABLE_BODY, NO_LOCATION,
                                          "byte %zu is not valid %s: save the file as UTF-8",
                                          text_length(*text) - unread, encoding);
    *text = (struct text){.at = start, .end = out};
    return true;
}

static bool starts_with(struct text text, const char *bytes, size_t length)
{
    return text_length(text) >= length && memcmp(text.at, bytes, length) == 0;
}

static bool refuse_binary(struct task *task, struct text text)
{
    static const struct {
        const char *magic, *advice;
    } kinds[] = {
        {.magic = "PK\x03\x04", .advice = "a workbook or zip archive: save the sheet as CSV"},
        {.magic = "\xd0\xcf\x11\xe0", .advice = "an Excel workbook: save the sheet as CSV"},
        {.magic = "PAR1", .advice = "a Parquet file: export it as CSV"},
    };

    for (size_t i = 0; i < ARRAY_LENGTH(kinds); i++)
        if (starts_with(text, kinds[i].magic, strlen(kinds[i].magic)))
            return task_fail(task, FAULT_UNREADABLE_BODY, NO_LOCATION, "the body is %s",
                             kinds[i].advice);
    return true;
}

bool encoding_unwrap(struct task *task, struct text *text)
{
    static const struct {
        const char *bytes, *encoding;
        size_t length;
    } marks[] = {
        {.bytes = "\xff\xfe\0\0", .encoding = "UTF-32LE", .length = 4},
        {.bytes = "\0\0\xfe\xff", .encoding = "UTF-32BE", .length = 4},
        {.bytes = "\xff\xfe", .encoding = "UTF-16LE", .length = 2},
        {.bytes = "\xfe\xff", .encoding = "UTF-16BE", .length = 2},
    };
    const char *at = text->at;

    for (size_t i = 0; i < ARRAY_LENGTH(marks); i++) {
        if (starts_with(*text, marks[i].bytes, marks[i].length)) {
            text->at += marks[i].length;
            return convert(task, marks[i].encoding, text);
        }
    }
    if (text_length(*text) >= 4 && !at[0] != !at[1] && !at[0] == !at[2] && !at[1] == !at[3])
        return convert(task, at[0] ? "UTF-16LE" : "UTF-16BE", text);
    while (text_skip(text, "\ufeff"))
        continue;
    return refuse_binary(task, *text);
}

/*
 * The bytes in the whole blocks of ASCII that the text starts with. One less than a NUL has its top
 * bit set, so a NUL ends them too.
 */
static size_t count_ascii(struct text text)
{
    enum { BLOCK = 64 };
    size_t count = 0;

    for (; count + BLOCK <= text_length(text) && !(text.at[count] & 0x80); count += BLOCK) {
        unsigned char bits = 0;

        for (size_t i = 0; i < BLOCK; i++)
            bits |= (unsigned char)(text.at[count + i] | (text.at[count + i] - 1));
        if (bits & 0x80)
            break;
    }
    return count;
}

bool encoding_repair(struct task *task, struct text *text)
{
    uint32_t code_point;

    for (struct text rest = *text; rest.at < rest.end;) {
        size_t length = count_ascii(rest);

        length = length > 0 ? length : utf8_decode(rest, &code_point);
        if (length > 0 && *rest.at != '\0') {
            rest.at += length;
            continue;
        }
        return memchr(rest.at, '\0', text_length(rest))
                   ? task_fail(task, FAULT_UNREADABLE_BODY, NO_LOCATION,
                               "the body is not text: send JSON, CSV or TSV")
                   : convert(task, "WINDOWS-1252", text);
    }
    return true;
}
