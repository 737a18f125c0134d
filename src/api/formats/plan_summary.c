/* A plan for a person at a terminal. */
#include "api/formats/summary.h"
#include "api/formats/timetable.h"

enum { CHANGES_A_LINE = 6 };

static void write_day(struct buffer *out, const struct answer *answer, const char *name, int day)
{
    const struct timetable *timetable = &plan_of(answer)->plan.timetable;
    size_t written = 0;

    buffer_printf(out, "  %-5s", name);
    for (const struct change *change = timetable->changes;
         change < timetable->changes + timetable->count; change++) {
        if (change->minute / MINUTES_A_DAY != day)
            continue;
        if (written > 0 && written % CHANGES_A_LINE == 0)
            buffer_printf(out, "\n  %-5s", "");
        buffer_printf(out, "%s%s %4d", written++ % CHANGES_A_LINE == 0 ? "  " : " | ",
                      plan_clock_time(answer, change->minute), change->servers);
    }
    buffer_add(out, written > 0 ? "\n" : "  no change\n");
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    const struct plan *plan = &plan_of(answer)->plan;
    const struct timetable *timetable = &plan->timetable;
    const struct plan_check *check = &plan->check;

    summary_write_title(out, "Next week's plan,", &answer->input->trace);
    if (timetable->count == 1) {
        buffer_printf(out, "Run %d servers at all times.\n", timetable->changes->servers);
    } else {
        buffer_printf(out, "From each time on, in %s, run this many servers:\n\n",
                      plan_timezone(answer));
        for (int day = 0; day < timetable->period / MINUTES_A_DAY; day++)
            write_day(out, answer, timetable->period == MINUTES_A_DAY ? "daily" : day_names[day],
                      day);
    }
    if (check->days > 0)
        buffer_printf(out,
                      "\nOn the last %zu day%s, unseen, plans made this way cost %s a month and "
                      "dropped %s of the load.\n"
                      "A fixed fleet needed %d servers to drop no more, at %s a month.\n",
                      check->days, plural(check->days),
                      phrase_amount(answer, plan_check_per_month(check, &check->outcome)),
                      phrase_percent(answer, check->outcome.unserved.total),
                      check->fixed.fixed_servers,
                      phrase_amount(answer, plan_check_per_month(check, &check->fixed)));
    buffer_add(out, "For a scheduler, add --format aws or keda.\n");
    summary_write_warnings(out, answer->task);
}

const struct reply_format plan_summary_format = {
    .operation = &plan_operation,
    .content_type = SUMMARY_CONTENT_TYPE,
    .write = write_reply,
};
