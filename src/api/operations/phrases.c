#include "api/operations/phrases.h"

#include "base/buffer.h"

enum { MOST_NAMES_SHOWN = 5 };

const char *phrase_amount(const struct answer *answer, double amount)
{
    struct arena *arena = &answer->task->arena;
    struct buffer grouped = {.arena = arena};

    if (amount == floor(amount) && fabs(amount) < 1000)
        return arena_printf(arena, "%.0f", amount);
    if (!(fabs(amount) < 1e15) || fabs(amount) < 1e-9)
        return arena_printf(arena, "%.3g", amount);
    if (fabs(amount) < 1) {
        char *text =
            (char *)arena_printf(arena, "%.*f", 2 - (int)floor(log10(fabs(amount))), amount);

        for (size_t length = strlen(text);
             length > 0 && text[length - 1] == '0' && text[length - 2] != '.';)
            text[--length] = '\0';
        return text;
    }
    if (fabs(amount) < 999.995)
        return arena_printf(arena, "%.2f", amount);
    for (const char *digit = arena_printf(arena, "%.0f", amount); *digit; digit++)
        buffer_printf(&grouped,
                      is_digit(*digit) && digit[1] && strlen(digit) % 3 == 1 ? "%c," : "%c",
                      *digit);
    return buffer_text(&grouped);
}

const char *phrase_percent(const struct answer *answer, double share)
{
    if (share > 0 && share < 1e-6)
        return "under 0.0001%";
    if (fabs(share) >= 9.995)
        return arena_printf(&answer->task->arena, "%s%%",
                            phrase_amount(answer, round(100 * share)));
    return arena_printf(&answer->task->arena, fabs(share) < 0.01 ? "%.2g%%" : "%.3g%%",
                        100 * share);
}

const char *phrase_cost(const struct answer *answer, double total)
{
    if (!answer_costs_a_month(answer))
        return arena_printf(&answer->task->arena, "%s%s", phrase_amount(answer, total),
                            answer_has_price(answer) ? "" : " server-steps");
    return arena_printf(&answer->task->arena, "%s a month",
                        phrase_amount(answer, answer_per_month(answer, total)));
}

static bool is_in_name(char character)
{
    return is_letter(character) || is_digit(character) || character == '_';
}

const char *phrase_with_flags(struct arena *arena, const char *message)
{
    struct buffer out = {.arena = arena};

    for (const char *at = message; *at;) {
        struct text word = {.at = at, .end = at + 1};

        while (is_in_name(*at) && is_in_name(*word.end))
            word.end++;

        /* A name such as "price" is also an ordinary word, and a quoted one is the file's. */
        bool follows_set = at - message >= 4 && strncasecmp(at - 4, "set ", 4) == 0;
        bool is_apart = at == message || !strchr("'\".-/{", at[-1]);
        bool is_flag = is_apart && (follows_set || memchr(at, '_', text_length(word))) &&
                       parameter_named(word);

        buffer_add(&out, is_flag ? "--" : "");
        for (; at < word.end; at++)
            buffer_append(&out, is_flag && *at == '_' ? "-" : at, 1);
    }
    return buffer_text(&out);
}

const char *phrase_date(const struct answer *answer, int64_t day)
{
    char text[TIMESTAMP_SIZE];

    timestamp_write(text, day * DAY_MS);
    return arena_copy(&answer->task->arena, text, strcspn(text, "T"));
}

const char *phrase_date_of(const struct answer *answer, int64_t time)
{
    return phrase_date(answer, floor_divide(zone_local_time(answer->input->zone, time), DAY_MS));
}

static void write_names(struct buffer *out, const char *noun, const struct names *names)
{
    size_t shown = min_size(names->count, MOST_NAMES_SHOWN);

    if (names->count > 0)
        buffer_printf(out, "%s%s", out->length > 0 ? ", " : "", noun);
    for (size_t i = 0; i < shown; i++) {
        const char *separator = i + 1 == names->count ? " and" : ",";

        buffer_printf(out, "%s '%.80s'", i == 0 ? "" : separator, names->first[i]);
    }
    if (names->count > shown)
        buffer_printf(out, " and %zu more", names->count - shown);
}

const char *phrase_source(struct arena *arena, const struct trace_source *source)
{
    struct buffer out = {.arena = arena};

    write_names(&out, source->columns.count == 1 ? "column" : "columns", &source->columns);
    write_names(&out, "series", &source->series);
    return buffer_text(&out);
}
