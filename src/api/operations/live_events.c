#include "api/operations/live_events.h"

#include <math.h>

/* A ramp may begin this long before its event, but not more steps than these. */
#define LONGEST_RAMP_SECONDS (DAYS_A_WEEK * 86400.0)
#define LONGEST_RAMP_STEPS 20000.0

static size_t steps_to_look_ahead(const struct answer *answer)
{
    double ramp =
        fmin(ceil(LONGEST_RAMP_SECONDS / answer->timing.step_seconds), LONGEST_RAMP_STEPS);

    return rs_boot_steps(answer->timing) +
           (rs_rules_limit_rate(&answer->problem.rules) ? (size_t)ramp : 0);
}

static bool refuse_step(const struct answer *answer, size_t step, bool min_is_own)
{
    const struct event *event = events_next(answer->events, answer_time_of(answer, step),
                                            min_is_own ? event_has_cap : event_has_minimum);

    return task_fail(answer->task, FAULT_INFEASIBLE, AT_STEP("events", step),
                     "at step %zu, the bounds of '%.60s' contradict %s: change one", step,
                     event->name, min_is_own ? "min_servers" : "max_servers");
}

/* Puts the operator's own bounds into the arrays. Those that vary may be shorter. */
static bool add_own_bounds(const struct answer *answer, const rs_events *own, size_t known,
                           const struct event_steps *laid)
{
    size_t steps = answer->problem.steps;

    for (size_t step = 0; step < known; step++) {
        bool has_min = !own->min_servers.values || step < steps + own->own_steps_ahead;
        bool has_max = !own->max_servers.values || step < steps;
        double fewest = has_min ? rs_value_at(own->min_servers, step) : 0;
        double most = has_max ? rs_value_at(own->max_servers, step) : RS_MAX_SERVERS;

        if (fewest > laid->max_servers[step] || laid->min_servers[step] > most)
            return refuse_step(answer, step, fewest > laid->max_servers[step]);
        laid->min_servers[step] = max_f64(laid->min_servers[step], fewest);
        laid->max_servers[step] = min_f64(laid->max_servers[step], most);
    }
    return true;
}

/* An event's cap is known ahead, so the count starts to fall in time for it. */
static void lower_caps_early(const rs_rules *rules, size_t known, const struct event_steps *laid)
{
    double *caps = laid->max_servers;

    for (size_t step = known; rules->max_scale_down < RS_MAX_SERVERS && step-- > 1;) {
        int64_t later = rs_rules_round_down(rules, (int64_t)min_f64(caps[step], RS_MAX_SERVERS));
        double reachable = rs_rules_round_down(rules, later + rules->max_scale_down);

        if (isfinite(caps[step]))
            caps[step - 1] =
                min_f64(caps[step - 1], max_f64(reachable, laid->min_servers[step - 1]));
    }
}

bool live_events_lay_out(struct answer *answer, struct live_events *live)
{
    const struct number_list *own_min = &answer->input->parameters.min_servers;
    rs_problem *problem = &answer->problem;
    struct task *task = answer->task;
    bool has_min = false, has_cap = false;
    struct event_steps laid;

    *live = (struct live_events){.steps_known_ahead =
                                     own_min->values ? own_min->count - problem->steps : 0};
    if (answer->events.count == 0)
        return true;

    size_t ahead = steps_to_look_ahead(answer);
    size_t known = problem->steps + max_size(ahead, live->steps_known_ahead);
    rs_events *events = arena_alloc(&task->arena, 1, sizeof *events);

    if (!events || !task_check_steps(task, ahead) ||
        !events_lay_out(task, answer->events, answer->input->trace.start,
                        answer->timing.step_seconds, known, &laid))
        return false;
    *events = (rs_events){.load_factors = laid.load_factors,
                          .teaches_nothing = laid.teaches_nothing,
                          .steps_ahead = ahead,
                          .min_servers = problem->min_servers,
                          .max_servers = problem->max_servers,
                          .own_steps_ahead = live->steps_known_ahead};
    live->events = events;
    for (size_t step = 0; step < known; step++) {
        has_min |= laid.min_servers[step] > 0;
        has_cap |= isfinite(laid.max_servers[step]);
    }
    lower_caps_early(&problem->rules, known, &laid);
    if (!add_own_bounds(answer, events, known, &laid))
        return false;
    if (has_min) {
        problem->min_servers.values = laid.min_servers;
        live->steps_known_ahead = known - problem->steps;
    }
    if (has_cap)
        problem->max_servers.values = laid.max_servers;

    /* Whoever caps the fleet for a time expects load to be dropped then. */
    problem->saturate |= has_cap && !parameters_has(&answer->input->parameters, on_overload);
    return true;
}

const double *live_events_usual_load(const struct answer *answer)
{
    struct task *task = answer->task;
    double *usual = arena_alloc(&task->arena, answer->problem.steps, sizeof *usual);
    struct event_steps laid;

    if (!usual || !events_lay_out(task, events_dated(answer->events), answer->input->trace.start,
                                  answer->timing.step_seconds, answer->problem.steps, &laid))
        return NULL;
    rs_events_take_out(
        &(rs_events){.load_factors = laid.load_factors, .teaches_nothing = laid.teaches_nothing},
        &answer->problem, answer->timing, usual);
    event_steps_free(task, &laid);
    return usual;
}
