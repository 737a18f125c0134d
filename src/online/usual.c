#include "online/usual.h"

#include <float.h>

/* No count is taken to be for the load if it is more than this many times the need. */
#define AMPLE_MARGIN 2.0

/* A measured factor compares peaks that fade over this many boots, which smooths out noise. */
#define PEAK_MEMORY 12.0

/* A ramp allows for a daily rise of the load up to this many times. Beyond that it may be noise. */
#define MOST_DAILY_GROWTH 4.0

static size_t steps_in(double days, rs_timing timing)
{
    return (size_t)max_f64(round(days * 86400 / timing.step_seconds), 1);
}

/* The load of a week earlier, or of a day earlier, or else the steps that taught over again. */
static double stand_in(const double *usual, size_t step, size_t last_taught, rs_timing timing)
{
    size_t week = steps_in(7, timing), day = steps_in(1, timing);

    if (step >= day)
        return usual[step - (step >= week ? week : day)];
    return usual[step - last_taught - 1];
}

static size_t first_that_teaches(const rs_events *events, size_t steps)
{
    size_t step = 0;

    while (step < steps && events->teaches_nothing[step])
        step++;
    return step;
}

void rs_events_take_out(const rs_events *events, const rs_problem *problem, rs_timing timing,
                        double *usual)
{
    size_t first = first_that_teaches(events, problem->steps), last_taught = 0;

    for (size_t step = first; step < problem->steps; step++) {
        last_taught = events->teaches_nothing[step] ? last_taught : step - first;
        usual[step] = events->teaches_nothing[step]
                          ? stand_in(usual + first, step - first, last_taught, timing)
                          : min_f64(problem->load[step] / events->load_factors[step], DBL_MAX);
    }
    for (size_t step = 0; step < first; step++)
        usual[step] = first < problem->steps ? usual[first] : problem->load[step];
}

static bool begin_world(rs_run *run, rs_usual *usual, size_t first)
{
    const rs_events *events = usual->real->events;
    rs_scenario scenario = *usual->real;
    rs_problem problem = rs_problem_without_events(*scenario.problem, events);

    problem = rs_problem_part(problem, first, problem.steps - first);
    scenario.problem = &problem;
    scenario.events = NULL;
    scenario.steps_known_ahead = events->own_steps_ahead;
    usual->first = first;
    return rs_unfolding_begin(run, &scenario, &usual->world) &&
           rs_policy_begin(run, &usual->world.scenario, usual->kind, usual->max_unserved,
                           &usual->policy) &&
           rs_follower_begin(run, &usual->world.scenario, usual->max_unserved > 0,
                             &usual->follower);
}

static void end_world(rs_run *run, rs_usual *usual)
{
    rs_fleet_free(run, &usual->follower.fleet);
    rs_policy_free(run, &usual->policy);
    rs_unfolding_free(run, &usual->world);
    usual->follower = (rs_follower){0};
    usual->policy = (rs_live_policy){0};
}

bool rs_usual_begin(rs_run *run, const rs_scenario *real, rs_policy kind, double max_unserved,
                    rs_usual *usual)
{
    const rs_events *events = real->events;
    size_t known = real->model->steps + events->steps_ahead, next = known;

    *usual = (rs_usual){.real = real,
                        .kind = kind,
                        .max_unserved = max_unserved,
                        .next_changes = rs_run_alloc(run, known, sizeof *usual->next_changes),
                        .last_taught = RS_NO_STEP};
    if (!usual->next_changes)
        return false;
    for (size_t step = known; step-- > 0;) {
        usual->next_changes[step] = next;
        if (step > 0 && (events->load_factors[step] != events->load_factors[step - 1] ||
                         events->teaches_nothing[step] != events->teaches_nothing[step - 1]))
            next = step;
    }
    return rs_list_coming_minimums(run, real, &usual->coming_minimums) &&
           begin_world(run, usual, 0);
}

void rs_usual_free(rs_run *run, rs_usual *usual)
{
    end_world(run, usual);
    rs_run_free(run, usual->coming_minimums);
    rs_run_free(run, usual->next_changes);
}

/*
 * Fills in the world's step, and sets the factor from there to the real one. A history that starts
 * in an ignored time has no earlier load. So that time is taken as it is, and forgotten at its end.
 */
static bool observe(rs_run *run, rs_usual *usual, size_t step, double fewest, double *factor)
{
    const rs_scenario *real = usual->real;
    double load = real->problem->load[step], capacity = real->problem->server_capacity;
    double declared = real->events->load_factors[step], usual_load = load;
    double fade = 1 - 1 / (PEAK_MEMORY * (double)max_size(rs_boot_steps(real->timing), 1));
    bool teaches = !real->events->teaches_nothing[step];

    if (teaches && usual->last_taught == RS_NO_STEP && step > 0) {
        end_world(run, usual);
        if (!begin_world(run, usual, step))
            return false;
    }
    step -= usual->first;
    usual->last_taught = teaches ? step : usual->last_taught;
    if (teaches)
        usual_load = load / declared;
    else if (usual->last_taught != RS_NO_STEP)
        usual_load = stand_in(usual->world.load, step, usual->last_taught, real->timing);

    usual->real_peak =
        clamp_f64(load / capacity, usual->real_peak * fade + RS_TINY, RS_MAX_SERVERS);
    usual->usual_peak =
        clamp_f64(usual_load / capacity, max_f64(usual->usual_peak * fade, 1), RS_MAX_SERVERS);
    *factor = teaches ? declared
                      : max_f64(usual->real_peak / usual->usual_peak, declared > 1 ? declared : 0);
    return rs_unfolding_set(run, &usual->world, step, usual_load, teaches ? fewest / declared : 0);
}

/* What the operator's own bounds and rules add to a count does not grow with the load. */
static int32_t scale(const rs_usual *usual, size_t step, int32_t servers, double factor)
{
    const rs_unfolding *world = &usual->world;
    size_t at = step - usual->first;
    double need = rs_model_work(&world->model, at) / world->problem.max_utilization;
    double for_load = servers;

    if (factor == 1)
        return servers;
    if (servers <= world->model.lower[at])
        for_load = min_f64(servers, usual->policy.forecaster ? AMPLE_MARGIN * need : need);
    if (usual->real->events->teaches_nothing[step] && factor > 1)
        for_load = min_f64(for_load, AMPLE_MARGIN * max_f64(usual->usual_peak, need));
    return rs_whole_servers(for_load * factor);
}

/* How much the usual load rose yesterday, over the steps that it is from now to `later`. */
static double growth_until(const rs_usual *usual, size_t step, size_t later)
{
    size_t day = steps_in(1, usual->real->timing), at = step - usual->first;
    const double *load = usual->world.load;

    if (at < day || later - step > day || load[at - day] == 0)
        return 1;
    return clamp_f64(load[at - day + (later - step)] / load[at - day], 1, MOST_DAILY_GROWTH);
}

/* The fewest servers from which max_scale_up reaches `servers` in this many steps. */
static int32_t start_of_ramp(const rs_rules *rules, int32_t servers, size_t steps)
{
    if (!rules->allowed_servers)
        return (int32_t)max_f64(
            servers - (double)steps * rs_rules_round_down(rules, rules->max_scale_up), 0);
    servers = rs_rules_round_up(rules,
                                min_i32(servers, rules->allowed_servers[rules->allowed_count - 1]));
    for (int32_t later = -1; steps > 0 && servers != later; steps--) {
        later = servers;
        servers = rs_rules_round_up(rules, (int64_t)later - rules->max_scale_up);
    }
    return servers;
}

/* What must be asked for now, to be ready for each rise of the factor that lies ahead. */
static int32_t find_event_floor(const rs_usual *usual, size_t step, int32_t low, double *highest)
{
    const rs_scenario *real = usual->real;
    size_t boot = rs_boot_steps(real->timing), last = step + real->events->steps_ahead;
    double present = *highest;
    int32_t floor = 0;

    for (size_t later = usual->next_changes[step]; later <= last;
         later = usual->next_changes[later]) {
        double factor = real->events->load_factors[later];
        size_t ramp = later - step > boot ? later - step - boot : 0;

        if (factor <= present)
            continue;
        if (ramp == 0)
            *highest = max_f64(*highest, factor);
        else
            factor *= growth_until(usual, step, later);

        int32_t servers = min_i32(scale(usual, step, low, factor), real->model->largest_fleet);

        floor = max_i32(floor,
                        ramp == 0 ? servers : start_of_ramp(&real->problem->rules, servers, ramp));
    }
    return floor;
}

bool rs_usual_decide(rs_run *run, rs_usual *usual, size_t step, double fewest, int32_t given_floor,
                     rs_decision *decision)
{
    const rs_model *model = usual->real->model;
    int32_t lower = model->lower[step], upper = rs_model_upper(model, step);
    double factor;

    if (!observe(run, usual, step, fewest, &factor))
        return false;

    /* The caller's own forecast is of the real load, so it must not be scaled again. */
    bool is_usual =
        factor == 1 && usual->next_changes[step] > step + usual->real->events->steps_ahead;
    size_t at = step - usual->first;
    double highest = factor;

    if (!rs_policy_decide(run, &usual->policy, at, &usual->follower.fleet,
                          is_usual ? given_floor : RS_NO_COUNT, decision) ||
        !rs_follower_obey(run, &usual->follower, at, decision))
        return false;
    decision->event_floor = min_i32(find_event_floor(usual, step, decision->low, &highest), upper);
    decision->coming_minimum =
        usual->coming_minimums ? min_i32(usual->coming_minimums[step], upper) : 0;
    decision->expected_work *= highest;
    decision->floor = clamp_i32(scale(usual, step, decision->floor, factor), lower, upper);
    decision->low = max_i32(clamp_i32(scale(usual, step, decision->low, factor), lower, upper),
                            max_i32(decision->event_floor, decision->coming_minimum));
    decision->high = clamp_i32(scale(usual, step, decision->high, factor), decision->low, upper);
    return true;
}

void rs_usual_tape(rs_usual *usual, size_t steps, rs_tape *tape)
{
    rs_tape_shape(tape, usual->first);
    RS_TAPE(tape, usual->last_taught);
    RS_TAPE(tape, usual->real_peak);
    RS_TAPE(tape, usual->usual_peak);
    rs_tape_bytes(tape, usual->world.load, (steps - usual->first) * sizeof *usual->world.load);
    rs_tape_window(tape, &usual->world.earlier_needs);
    rs_policy_tape(&usual->policy, tape);
    rs_follower_tape(&usual->follower, tape);
}
