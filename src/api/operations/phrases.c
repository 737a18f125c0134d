#include "api/operations/phrases.h"

#include "base/buffer.h"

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
