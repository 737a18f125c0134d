#include "api/operations/event_conflicts.h"

#include <math.h>

#define refuse(answer, ...) \
    task_fail((answer)->task, FAULT_INFEASIBLE, IN_FIELD("events"), __VA_ARGS__)

static void warn_if_outbid(const struct answer *answer, const struct event *event)
{
    const rs_problem *problem = &answer->problem;
    bool min_is_idle = !problem->min_servers.values && event_has_minimum(event) &&
                       event->min_servers < problem->min_servers.value;
    bool max_is_idle = !problem->max_servers.values && event_has_cap(event) &&
                       event->max_servers > problem->max_servers.value;
    const char *bound = min_is_idle ? "min_servers" : "max_servers";

    if (min_is_idle || max_is_idle)
        task_warn(answer->task, "event_bound_unused", 1,
                  arena_printf(&answer->task->arena,
                               "the %s of '%.60s' has no effect, because the tighter bound holds: "
                               "loosen your own %s, and give the other times an event",
                               bound, event->name, bound));
}

static bool check_alone(const struct answer *answer, const struct event *event)
{
    const rs_problem *problem = &answer->problem;
    const rs_rules *rules = &problem->rules;
    double own_min = problem->min_servers.values ? 0 : problem->min_servers.value;
    double own_max = problem->max_servers.values ? RS_MAX_SERVERS : problem->max_servers.value;
    double fewest = fmax(event->min_servers, fmax(own_min, rules->spare_servers));

    if (event->min_servers > own_max)
        return refuse(answer, "'%.60s' needs %.0f servers, but max_servers is %.0f: change one",
                      event->name, event->min_servers, own_max);
    if (event->max_servers < fewest)
        return refuse(answer, "'%.60s' allows %.0f servers, but %s is %.0f: change one",
                      event->name, event->max_servers,
                      fewest == own_min ? "min_servers" : "spare_servers", fewest);
    if ((event_has_minimum(event) || event_has_cap(event)) && rs_rules_limit_counts(rules) &&
        rs_rules_round_up(rules, (int64_t)fewest) > fmin(event->max_servers, own_max))
        return refuse(answer, "%s offers no count within the bounds of '%.60s': widen those",
                      rules->allowed_servers ? "allowed_servers" : "server_multiple", event->name);
    warn_if_outbid(answer, event);
    return true;
}

/* The least time from an end of `first` to a start of `second`. It is negative if they overlap. */
static int64_t shortest_gap(const struct answer *answer, const struct event *first,
                            const struct event *second)
{
    const struct zone *zone = answer->events.zone;
    int64_t gap = INT64_MAX, near = answer->input->trace.start;

    if (first->days == 0 || second->days == 0)
        near = first->days == 0 ? first->period.start : second->period.start;
    for (struct period period = event_period_after(first, zone, near - WEEK_MS);
         period.start < near + WEEK_MS; period = event_period_after(first, zone, period.end)) {
        struct period next = event_period_after(second, zone, period.start);

        if (next.start != INT64_MAX)
            gap = min_i64(gap, next.start - period.end);
    }
    return gap;
}

/* A timetable changes on whole minutes, so for a plan a step lasts at least until the next. */
static bool can_cross(const struct answer *answer, int32_t low, int32_t high, int32_t limit,
                      int64_t gap)
{
    const rs_rules *rules = &answer->problem.rules;
    double step = answer->timing.step_seconds;

    if (gap == INT64_MAX)
        return true;
    if (answer->operation->takes.groups & GROUP_PLAN)
        step = 60 * ceil(step / 60);

    double changes = floor((double)gap / 1000 / step) + 1;

    if (!rules->allowed_servers)
        return changes * rs_rules_round_down(rules, limit) >= high - low;
    for (size_t i = 0; i < rules->allowed_count && (double)i < changes; i++)
        low = rs_rules_round_down(rules, (int64_t)low + limit);
    return low >= high;
}

static bool check_pair(const struct answer *answer, const struct event *floor,
                       const struct event *cap)
{
    const rs_rules *rules = &answer->problem.rules;
    int32_t high = rs_rules_round_up(rules, (int64_t)floor->min_servers);
    int32_t low = rs_rules_round_down(rules, (int64_t)cap->max_servers);

    if (high <= low)
        return true;

    int64_t to_fall = shortest_gap(answer, floor, cap), to_rise = shortest_gap(answer, cap, floor);

    if (to_fall < 0 || to_rise < 0)
        return refuse(answer,
                      "'%.60s' needs %d servers while '%.60s' allows %d: change the bounds or the "
                      "times of one",
                      floor->name, high, cap->name, low);

    bool can_rise = can_cross(answer, low, high, rules->max_scale_up, to_rise);

    return (can_rise && can_cross(answer, low, high, rules->max_scale_down, to_fall)) ||
           refuse(answer,
                  "'%.60s' needs %d servers and '%.60s' allows %d, and %s cannot get from one to "
                  "the other in time: raise it, or move the events apart",
                  floor->name, high, cap->name, low, can_rise ? "max_scale_down" : "max_scale_up");
}

bool event_conflicts_check(const struct answer *answer)
{
    const struct event *all = answer->events.all;
    const struct trace *trace = &answer->input->trace;
    size_t count = answer->events.count;

    if (count > 0 && (!trace->dated || trace->step_seconds == 0))
        return task_fail(answer->task, FAULT_MISSING_PARAMETER,
                         IN_FIELD(trace->dated ? "step_seconds" : "start"),
                         "events need to know when the load came: send it with dates, or set start "
                         "and step_seconds");
    for (size_t i = 0; i < count; i++)
        if (!check_alone(answer, &all[i]))
            return false;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; event_has_minimum(&all[i]) && j < count; j++)
            if (event_has_cap(&all[j]) && !check_pair(answer, &all[i], &all[j]))
                return false;
    return true;
}
