/* A plan as JSON. */
#include "api/formats/json.h"
#include "api/formats/timetable.h"

/* About nine slots in ten come within this many mean errors of the load that was expected. */
#define RANGE_IN_ERRORS 2

static void write_timetable(struct buffer *out, const struct answer *answer)
{
    const struct plan_answer *result = plan_of(answer);

    json_write_open(out, "timetable", '[');
    for (const struct timetable_entry *entry = result->entries;
         entry < result->entries + result->entry_count; entry++) {
        json_write_open(out, NULL, '{');
        json_write_open(out, "days", '[');
        for (int day = 0; day < DAYS_A_WEEK; day++)
            if (entry->days >> day & 1)
                json_write_string(out, NULL, day_names[day]);
        json_write_close(out, ']');
        json_write_string(out, "time", plan_clock_time(answer, entry->minute));
        json_write_number(out, "servers", entry->servers);
        json_write_close(out, '}');
    }
    json_write_close(out, ']');
}

static void write_expected(struct buffer *out, const struct answer *answer, const char *name,
                           double errors)
{
    const struct plan *plan = &plan_of(answer)->plan;
    const struct calendar *calendar = &plan->calendar;
    int64_t first = calendar->first_slot + (int64_t)(calendar->days * calendar->slots_a_day);

    json_write_open(out, name, '[');
    for (size_t step = 0; step < plan_of(answer)->steps; step++) {
        int64_t slot =
            floor_mod(calendar_slot_of_step(calendar, plan_time_of(answer, step)) - first,
                      (int64_t)(DAYS_A_WEEK * calendar->slots_a_day));
        double load = max_f64(plan->expected[slot] + errors * plan->error[slot], 0);
        double unit = answer->problem.server_capacity < 1000
                          ? 1000 / pow(10, floor(log10(answer->problem.server_capacity)))
                          : 1;

        json_write_number(out, NULL, round(load * unit) / unit);
    }
    json_write_close(out, ']');
}

static void write_check(struct buffer *out, const struct plan_check *check)
{
    if (check->days == 0) {
        json_write_number(out, "check", NAN);
        return;
    }
    json_write_open(out, "check", '{');
    json_write_number(out, "days", (double)check->days);
    json_write_number(out, "unserved_load", check->outcome.unserved.total);
    json_write_number(out, "cost_per_month", plan_check_per_month(check, &check->outcome));
    json_write_number(out, "fixed_servers", check->fixed.fixed_servers);
    json_write_number(out, "saving", plan_check_saving(check));
    json_write_close(out, '}');
}

static void write_members(struct buffer *out, const struct answer *answer)
{
    const struct plan_answer *result = plan_of(answer);
    const struct parameters *given = &answer->input->parameters;
    bool is_weekly =
        result->plan.timetable.period == MINUTES_A_WEEK || given->repeat == REPEAT_WEEK;

    json_write_string(out, "repeat", is_weekly ? "week" : "day");
    json_write_string(out, "timezone", plan_timezone(answer));
    write_timetable(out, answer);
    json_write_time(out, "start", plan_time_of(answer, 0));
    json_write_number(out, "step_seconds", answer->timing.step_seconds);
    json_write_counts(out, "servers", result->servers, result->steps);
    if (given->include_load) {
        json_write_open(out, "expected_load", '{');
        write_expected(out, answer, "low", -RANGE_IN_ERRORS);
        write_expected(out, answer, "mean", 0);
        write_expected(out, answer, "high", RANGE_IN_ERRORS);
        json_write_close(out, '}');
    }
    write_check(out, &result->plan.check);
}

static void write_reply(struct buffer *out, const struct answer *answer)
{
    reply_write_json(out, answer, write_members);
}

const struct reply_format plan_json_format = {
    .name = "json",
    .operation = &plan_operation,
    .content_type = "application/json",
    .write = write_reply,
};
