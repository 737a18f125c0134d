/* A plan as JSON. */
#include "api/formats/events.h"
#include "api/formats/json.h"
#include "api/formats/timetable.h"
#include "api/operations/phrases.h"

/* About nine slots in ten come within this many mean errors of the load that was expected. */
#define RANGE_IN_ERRORS 2

static void write_timetable(struct buffer *out, const struct answer *answer)
{
    const struct plan_answer *result = plan_of(answer);

    json_write_open(out, "timetable", '[');
    for (const struct timetable_entry *entry = result->entries;
         entry < result->entries + result->entry_count; entry++) {
        json_write_open(out, NULL, '{');
        events_write_days(out, entry->days);
        json_write_string(out, "time", plan_clock_time(answer, entry->minute));
        json_write_number(out, "servers", entry->servers);
        json_write_close(out, '}');
    }
    json_write_close(out, ']');
}

static void write_exceptions(struct buffer *out, const struct course *course)
{
    json_write_open(out, "exceptions", '[');
    for (size_t i = 0; i < course_exception_count(course); i++) {
        const struct exception *exception = course_exception(course, i);

        json_write_open(out, NULL, '{');
        json_write_time(out, "start", exception->period.start);
        json_write_time(out, "end", exception->period.end);
        json_write_number(out, "servers", exception->servers);
        json_write_close(out, '}');
    }
    json_write_close(out, ']');
}

/* Each is an event, so the list can be sent back as it is. */
static void write_unusual_days(struct buffer *out, const struct answer *answer)
{
    const struct unusual_days *unusual = &plan_of(answer)->plan.unusual;

    json_write_open(out, "unusual_days", '[');
    for (const struct unusual_stretch *stretch = unusual->stretches;
         stretch < unusual->stretches + unusual->count; stretch++) {
        json_write_open(out, NULL, '{');
        json_write_string(out, "name", plan_describe_unusual(answer, stretch));
        json_write_string(out, "start", phrase_date(answer, stretch->first_date));
        json_write_string(out, "end", phrase_date(answer, stretch->last_date));
        json_write_bool(out, "ignore", true);
        json_write_close(out, '}');
    }
    json_write_close(out, ']');
}

static void write_expected(struct buffer *out, const struct answer *answer, const double *factors,
                           const char *name, double errors)
{
    const struct plan *plan = &plan_of(answer)->plan;
    const struct calendar *calendar = &plan->calendar;
    int64_t first = calendar->first_slot + (int64_t)(calendar->days * calendar->slots_a_day);

    json_write_open(out, name, '[');
    for (size_t step = 0; step < plan_of(answer)->steps; step++) {
        int64_t slot =
            floor_mod(calendar_slot_of_step(calendar, plan_time_of(answer, step)) - first,
                      (int64_t)(DAYS_A_WEEK * calendar->slots_a_day));
        double load = max_f64(plan->expected[slot] + errors * plan->error[slot], 0) * factors[step];
        double unit = answer->problem.server_capacity < 1000
                          ? 1000 / pow(10, floor(log10(answer->problem.server_capacity)))
                          : 1;

        json_write_number(out, NULL, round(load * unit) / unit);
    }
    json_write_close(out, ']');
}

static void write_outlook(struct buffer *out, const struct answer *answer)
{
    size_t steps = plan_of(answer)->steps;
    struct period span = {answer->input->trace.start, plan_time_of(answer, steps)};
    struct event_steps laid;

    if (!events_lay_out(answer->task, answer->events, plan_time_of(answer, 0),
                        answer->timing.step_seconds, steps, &laid))
        return;
    json_write_open(out, "expected_load", '{');
    write_expected(out, answer, laid.load_factors, "low", -RANGE_IN_ERRORS);
    write_expected(out, answer, laid.load_factors, "mean", 0);
    write_expected(out, answer, laid.load_factors, "high", RANGE_IN_ERRORS);
    json_write_close(out, '}');
    event_steps_free(answer->task, &laid);
    events_write_echo(out, answer, span);
}

static void write_outcome(struct buffer *out, const char *name, const struct plan_check *check,
                          const rs_outcome *outcome)
{
    json_write_open(out, name, '{');
    json_write_number(out, "unserved_load", outcome->unserved.total);
    json_write_number(out, "cost_per_month", plan_check_per_month(check, outcome));
    json_write_close(out, '}');
}

static void write_check(struct buffer *out, const struct plan_check *check, bool has_hpa)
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
    if (has_hpa) {
        write_outcome(out, "with_hpa", check, &check->with_hpa);
        write_outcome(out, "hpa_alone", check, &check->hpa_alone);
    }
    json_write_close(out, '}');
}

static void write_members(struct buffer *out, const struct answer *answer)
{
    const struct plan_answer *result = plan_of(answer);
    const struct parameters *given = &answer->input->parameters;
    bool is_weekly =
        result->plan.course.timetable.period == MINUTES_A_WEEK || given->repeat == REPEAT_WEEK;

    json_write_string(out, "repeat", is_weekly ? "week" : "day");
    json_write_string(out, "timezone", plan_timezone(answer));
    write_timetable(out, answer);
    if (answer->events.count > 0)
        write_exceptions(out, &result->plan.course);
    json_write_time(out, "start", plan_time_of(answer, 0));
    json_write_number(out, "step_seconds", answer->timing.step_seconds);
    json_write_counts(out, "servers", result->servers, result->steps);
    if (given->include_load)
        write_outlook(out, answer);
    write_unusual_days(out, answer);
    write_check(out, &result->plan.check, parameters_has(given, hpa_utilization));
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
