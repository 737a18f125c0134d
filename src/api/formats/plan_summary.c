/* A plan for a person at a terminal. */
#include "api/formats/summary.h"
#include "api/formats/timetable.h"

enum { CHANGES_A_LINE = 6, MOST_UNUSUAL_LINES = 5 };

static void write_day(struct buffer *out, const struct answer *answer, const char *name, int day)
{
    const struct timetable *timetable = &plan_of(answer)->plan.course.timetable;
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

static void write_exceptions(struct buffer *out, const struct answer *answer,
                             const struct course *course)
{
    struct period span = course_span(course);
    const char *date = "";
    size_t written = 0;

    if (span.start == span.end)
        return;
    buffer_add(out, "\nFor your events, run these counts instead:\n");
    for (int64_t time = span.start, until, ignored; time <= span.end; time = until) {
        int32_t servers = course_at(course, time, &until);
        bool is_back =
            servers == timetable_at(&course->timetable, course->zone, time, &ignored)->servers;
        bool was_back = course_at(course, time - 1, &ignored) ==
                        timetable_at(&course->timetable, course->zone, time - 1, &ignored)->servers;

        if (is_back ? was_back : !was_back && servers == course_at(course, time - 1, &ignored))
            continue;

        bool is_new_day = strcmp(date, phrase_date_of(answer, time)) != 0;

        date = phrase_date_of(answer, time);
        written = is_new_day ? 0 : written;
        if (written++ % (CHANGES_A_LINE - 1) == 0)
            buffer_printf(out, "\n  %-10s  ", is_new_day ? date : "");
        else
            buffer_add(out, " | ");
        buffer_add(out,
                   plan_clock_time(answer, minute_of_week(zone_local_time(course->zone, time))));
        buffer_add(out, is_back ? " as usual" : arena_printf(out->arena, " %4d", servers));
    }
    buffer_add(out, "\n");
}

static void write_unusual_days(struct buffer *out, const struct answer *answer,
                               const struct unusual_days *unusual)
{
    size_t first = unusual->count - min_size(unusual->count, MOST_UNUSUAL_LINES);

    if (unusual->count > 0)
        buffer_printf(out, "\n%s, which --events can ignore:\n",
                      first > 0 ? "The last of the unusual days" : "Unusual days");
    for (size_t i = first; i < unusual->count; i++) {
        const struct unusual_stretch *stretch = &unusual->stretches[i];

        buffer_printf(out, "  %s", phrase_date(answer, stretch->first_date));
        if (stretch->last_date > stretch->first_date)
            buffer_printf(out, " to %s", phrase_date(answer, stretch->last_date));
        buffer_printf(out, ", %s\n", plan_describe_unusual(answer, stretch));
    }
}

static const char *phrase_checked_cost(const struct answer *answer, const rs_outcome *outcome)
{
    if (!answer_costs_a_month(answer))
        return phrase_cost(answer, outcome->cost.total);
    return arena_printf(
        &answer->task->arena, "%s a month",
        phrase_amount(answer, plan_check_per_month(&plan_of(answer)->plan.check, outcome)));
}

static void write_outcome(struct buffer *out, const struct answer *answer, const char *subject,
                          const rs_outcome *outcome)
{
    buffer_printf(out, "%s cost %s and dropped %s of the load.\n", subject,
                  phrase_checked_cost(answer, outcome),
                  phrase_percent(answer, outcome->unserved.total));
}

static void write_check(struct buffer *out, const struct answer *answer,
                        const struct plan_check *check)
{
    buffer_printf(out, "\nOn the last %zu day%s, unseen, ", check->days, plural(check->days));
    write_outcome(out, answer, "plans made this way", &check->outcome);
    buffer_printf(out, "A fixed fleet needed %d servers to drop no more, at %s.\n",
                  check->fixed.fixed_servers, phrase_checked_cost(answer, &check->fixed));
    if (parameters_has(&answer->input->parameters, hpa_utilization)) {
        write_outcome(out, answer, "With your HPA on top, the plans", &check->with_hpa);
        write_outcome(out, answer, "Your HPA alone", &check->hpa_alone);
    }
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    const struct plan *plan = &plan_of(answer)->plan;
    const struct timetable *timetable = &plan->course.timetable;
    const struct plan_check *check = &plan->check;

    if (timetable->count == 1) {
        buffer_printf(out, "Next week, run %d servers%s.\n", timetable->changes->servers,
                      course_exception_count(&plan->course) > 0 ? "" : " at all times");
    } else {
        buffer_printf(out, "Next week, from each time on, in %s, run this many servers:\n\n",
                      plan_timezone(answer));
        for (int day = 0; day < timetable->period / MINUTES_A_DAY; day++)
            write_day(out, answer, timetable->period == MINUTES_A_DAY ? "daily" : day_names[day],
                      day);
    }
    write_exceptions(out, answer, &plan->course);
    write_unusual_days(out, answer, &plan->unusual);
    if (check->days > 0)
        write_check(out, answer, check);
    buffer_add(out, "For a scheduler, add --format aws or keda.\n");
    summary_write_ending(out, answer);
}

const struct reply_format plan_summary_format = {
    .name = SUMMARY_NAME,
    .operation = &plan_operation,
    .content_type = SUMMARY_CONTENT_TYPE,
    .write = write_reply,
};
