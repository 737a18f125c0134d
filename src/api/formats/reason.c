#include "api/formats/reason.h"

#include "api/operations/phrases.h"
#include "base/buffer.h"
#include "base/units.h"

bool reason_has_expectation(const struct answer *answer)
{
    return answer_max_unserved(answer) > 0 && answer->timing.boot_seconds > 0;
}

static const char *explain_expectation(const struct answer *answer)
{
    const rs_recommendation *result = answer->result;
    char boot[DURATION_SIZE];

    if (!reason_has_expectation(answer) || result->reason == RS_LACKS_HISTORY)
        return "";
    return arena_printf(
        &answer->task->arena,
        " A load of about %s is expected within the %s boot, and they carry up to %s%s.",
        phrase_amount(answer, result->expected_load),
        format_duration(boot, answer->timing.boot_seconds),
        phrase_amount(answer, result->servers * answer->problem.server_capacity),
        result->reason != RS_COVERS_RISK
            ? ""
            : arena_printf(&answer->task->arena,
                           ", the cheapest margin for dropping at most %s of the load",
                           phrase_percent(answer, answer->input->parameters.max_unserved)));
}

static void describe_event(struct buffer *out, const struct answer *answer,
                           const struct event *event, struct period now)
{
    int64_t start = event_period_after(event, answer->events.zone, now.start).start;
    char wait[DURATION_SIZE];
    char separator = ':';

    buffer_printf(out, " '%.60s' ", event->name);
    if (start > now.start)
        buffer_printf(out, "starts in %s",
                      format_duration(wait, (double)(start - now.start) / 1000));
    else
        buffer_add(out, "is under way");
    if (event_has_factor(event)) {
        buffer_printf(out, "%c %.3g times the usual load", separator, event->load_factor);
        separator = ',';
    }
    if (event_has_minimum(event)) {
        buffer_printf(out, "%c at least %.0f servers", separator, event->min_servers);
        separator = ',';
    }
    if (event_has_cap(event))
        buffer_printf(out, "%c at most %.0f servers", separator, event->max_servers);
    buffer_add(out, event->ignore ? ", and nothing is learnt from it." : ".");
}

static int64_t longest_ramp_ms(const struct answer *answer)
{
    const rs_rules *rules = &answer->problem.rules;
    double slowest = max_i32(min_i32(rules->max_scale_up, rules->max_scale_down), 1);
    double steps = floor(fmax(answer->input->parameters.max_servers.value, 1) / slowest);

    return (int64_t)fmin(steps * answer->timing.step_seconds * 1000, (double)WEEK_MS);
}

/* Names the events within one boot, and any later one that the count is already moving towards. */
static const char *explain_events(const struct answer *answer)
{
    const rs_recommendation *result = answer->result;
    const rs_problem *problem = &answer->problem;
    struct buffer out = {.arena = &answer->task->arena};
    struct period now = answer_period_of(answer, problem->steps - 1);
    int64_t boot_end = answer_time_of(answer, problem->steps + rs_boot_steps(answer->timing));
    bool is_capped = problem->max_servers.values &&
                     result->servers >= problem->max_servers.values[problem->steps - 1];
    bool is_held = result->reason == RS_RISE_LIMITED;
    struct events events = answer->events;
    const struct event *minimum = NULL, *factor = NULL, *cap = NULL;

    if (is_held || result->reason == RS_AWAITS_MINIMUM)
        minimum = events_next(events, boot_end, event_has_minimum);
    if (is_held || result->reason == RS_AWAITS_EVENT)
        factor = events_next(events, boot_end, event_has_factor);
    if (is_capped)
        cap = events_next(events, now.start, event_has_cap);
    for (size_t i = 0; events.all && i < events.count; i++) {
        const struct event *event = &events.all[i];
        int64_t start = event_period_after(event, events.zone, now.start).start;
        bool is_awaited = event == minimum || event == factor || event == cap;

        if (start < boot_end || (is_awaited && start < boot_end + longest_ramp_ms(answer)))
            describe_event(&out, answer, event, now);
    }
    return buffer_text(&out);
}

const char *reason_for(const struct answer *answer)
{
    static const char *const because[] = {
        [RS_MEETS_NEED] = "",
        [RS_MEETS_MINIMUM] = ", but min_servers is higher",
        [RS_OVERLOADED] = ", which is more than max_servers allows",
        [RS_RISE_LIMITED] = ", but max_scale_up allows no more in this step",
        [RS_FALL_LIMITED] = ", but max_scale_down allows no fewer in this step",
        [RS_SATURATED] = "",
        [RS_MAY_BE_SATURATED] =
            ", but the servers may be saturated, and more of them will show whether they are",
        [RS_KEEPS_LOAD_VISIBLE] =
            ", but the load is measured on the servers, so they need room to show a rise",
        [RS_MEETS_RULES] = ", but your rules ask for more",
        [RS_ASKS_AHEAD] = ", and more is expected by the time that new servers have booted",
        [RS_AWAITS_MINIMUM] = ", and more must start now to be ready when min_servers rises",
        [RS_AWAITS_EVENT] = ", and more must start now to be ready when an event changes the load",
        [RS_COVERS_RISK] = "",
        [RS_LACKS_HISTORY] = ", and the history is too short to trust a smaller margin",
        [RS_SPREADS_LOAD] = ", but running more costs less",
        [RS_HOLDS_SPARE] = ", and keeping the rest should cost less than starting them again",
        [RS_HOLDS_FOR_FORECAST] = ", and the forecast needs the rest again soon",
        [RS_AWAITS_END_OF_STEP] = ", and a fall waits until the present step is over",
        [RS_FALLS_BACK] = ", and the count is kept near lazy's until adaptive has a better record",
    };
    const rs_recommendation *result = answer->result;
    const char *verb = result->servers > result->previous ? "Scale up to" : "Scale down to";
    const char *need = result->is_saturated ? "the fleet is saturated, so the demand is higher "
                                              "than the load shows, and likely needs"
                                            : "the present load needs";

    return arena_printf(&answer->task->arena, "%s %d server%s: %s %s%d%s.%s%s",
                        result->servers == result->previous ? "Keep" : verb, result->servers,
                        plural((size_t)result->servers), need,
                        result->needed == INT32_MAX ? "over " : "", result->needed,
                        because[result->reason], explain_events(answer),
                        explain_expectation(answer));
}
