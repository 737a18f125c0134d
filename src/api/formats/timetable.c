#include "api/formats/timetable.h"

#include "api/operations/phrases.h"

const char *plan_clock_time(const struct answer *answer, int minute)
{
    return arena_printf(&answer->task->arena, "%02d:%02d", minute % MINUTES_A_DAY / 60,
                        minute % 60);
}

const char *plan_local_time(const struct answer *answer, int64_t time)
{
    return arena_printf(
        &answer->task->arena, "%s %s", phrase_date_of(answer, time),
        plan_clock_time(answer, minute_of_week(zone_local_time(answer->input->zone, time))));
}

void cron_write_field(struct buffer *out, uint32_t bits, int first, uint32_t every)
{
    char separator = ' ';

    if (bits == every)
        buffer_add(out, " *");
    for (int number = first; bits != every && number - first < 32; number++) {
        if (bits >> (number - first) & 1) {
            buffer_printf(out, "%c%d", separator, number);
            separator = ',';
        }
    }
}

const char *plan_cron(const struct answer *answer, unsigned months, unsigned days, int minute)
{
    struct buffer cron = {.arena = &answer->task->arena};
    unsigned from_sunday = (days << 1 | days >> (DAYS_A_WEEK - 1)) & EVERY_DAY;

    buffer_printf(&cron, "%d %d *", minute % 60, minute % MINUTES_A_DAY / 60);
    cron_write_field(&cron, months, 1, EVERY_MONTH);
    cron_write_field(&cron, from_sunday, 0, EVERY_DAY);
    return buffer_text(&cron);
}

void plan_warn_of_caps(const struct answer *answer, const char *adder)
{
    const struct event *capped =
        events_next(answer->events, plan_time_of(answer, 0), event_has_cap);

    if (capped)
        task_warn(
            answer->task, "cap_not_enforced", 1,
            arena_printf(&answer->task->arena,
                         "the timetable keeps to the max_servers of '%.60s', but it is only a "
                         "floor: %s can still add servers then",
                         capped->name, adder));
}

const char *plan_timezone(const struct answer *answer)
{
    return answer->input->zone ? answer->input->zone->name : "UTC";
}

const char *plan_describe_unusual(const struct answer *answer,
                                  const struct unusual_stretch *stretch)
{
    double ratio = stretch->load / stretch->usual_load;

    if (!(ratio < 100))
        return "busy: over 100 times the usual load";
    if (ratio > 1)
        return arena_printf(&answer->task->arena, "busy: %.2g times the usual load",
                            min_f64(ratio, 99));
    return arena_printf(&answer->task->arena, "quiet: %.0f%% of the usual load", 100 * ratio);
}
