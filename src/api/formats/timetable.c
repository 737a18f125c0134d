#include "api/formats/timetable.h"

const char *const day_names[DAYS_A_WEEK] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"};

const char *plan_clock_time(const struct answer *answer, int minute)
{
    return arena_printf(&answer->task->arena, "%02d:%02d", minute % MINUTES_A_DAY / 60,
                        minute % 60);
}

const char *plan_cron(const struct answer *answer, unsigned days, int minute)
{
    struct buffer cron = {.arena = &answer->task->arena};
    char separator = ' ';

    buffer_printf(&cron, "%d %d * *%s", minute % 60, minute % MINUTES_A_DAY / 60,
                  days == EVERY_DAY ? " *" : "");
    /* cron counts from Sunday. */
    for (int day = 0; days != EVERY_DAY && day < DAYS_A_WEEK; day++) {
        if (days >> (day + DAYS_A_WEEK - 1) % DAYS_A_WEEK & 1) {
            buffer_printf(&cron, "%c%d", separator, day);
            separator = ',';
        }
    }
    return buffer_text(&cron);
}

const char *plan_timezone(const struct answer *answer)
{
    return answer->input->zone ? answer->input->zone->name : "UTC";
}
