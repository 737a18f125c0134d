#include "api/operations/phrases.h"

#include "base/buffer.h"

enum { MOST_NAMES_SHOWN = 5 };

const char *phrase_amount(const struct answer *answer, double amount)
{
    struct arena *arena = &answer->task->arena;
    struct buffer grouped = {.arena = arena};

    if (amount == floor(amount) && fabs(amount) < 1000)
        return arena_printf(arena, "%.0f", amount);
    if (fabs(amount) < 999.995 || !(fabs(amount) < 1e15))
        return arena_printf(arena, fabs(amount) >= 1 && fabs(amount) < 1000 ? "%.2f" : "%.3g",
                            amount);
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
    return arena_printf(&answer->task->arena, fabs(share) < 0.01 ? "%.2g%%" : "%.3g%%",
                        100 * share);
}

const char *phrase_cost(const struct answer *answer, double total)
{
    if (answer->timing.step_seconds == 0)
        return phrase_amount(answer, total);
    return arena_printf(&answer->task->arena, "%s a month",
                        phrase_amount(answer, answer_per_month(answer, total)));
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
