#include "online/fleet.h"

#include <assert.h>

struct rs_boot {
    double ready_at; /* seconds from the trace's start */
    int32_t servers;
};

size_t rs_boot_steps(rs_timing timing)
{
    if (timing.boot_seconds == 0)
        return 0;
    return (size_t)max_f64(
        ceil(timing.boot_seconds / timing.step_seconds * (1 - RS_ROUNDING_TOLERANCE)), 1);
}

static rs_per_step from_step(rs_per_step numbers, size_t first)
{
    numbers.values = numbers.values ? numbers.values + first : NULL;
    return numbers;
}

rs_problem rs_problem_part(rs_problem problem, size_t first, size_t steps)
{
    problem.load += first;
    problem.steps = steps;
    problem.price = from_step(problem.price, first);
    problem.min_servers = from_step(problem.min_servers, first);
    problem.max_servers = from_step(problem.max_servers, first);
    problem.initial_servers = first > 0 ? 0 : problem.initial_servers;
    problem.saturate = true;
    return problem;
}

bool rs_scenario_build_model(rs_run *run, const rs_problem *problem, rs_model *model)
{
    rs_problem unlimited = *problem;

    unlimited.rules = rs_rules_without_rate(problem->rules);

    bool built = rs_model_build(run, &unlimited, model);
    model->limits.rules = problem->rules;
    return built;
}

static struct rs_boot *boot_at(const rs_fleet *fleet, size_t index)
{
    return &fleet->boots[(fleet->first_boot + index) & (fleet->boot_capacity - 1)];
}

static double step_start(const rs_fleet *fleet)
{
    return (double)fleet->step * fleet->timing.step_seconds;
}

static void serve_until(rs_fleet *fleet, double seconds)
{
    if (seconds <= fleet->now)
        return;

    const rs_model *model = fleet->model;
    double share = (seconds - fleet->now) / fleet->timing.step_seconds, ready = fleet->ready;
    double offered = fleet->offered_work, price = rs_value_at(model->price, fleet->step);
    double work = model->cut ? rs_model_work(model, fleet->step) : offered;
    bool overloaded = offered * (1 - RS_ROUNDING_TOLERANCE) > ready;

    if (work >= ready)
        work = ready * (model->curve.delay > 0 ? RS_SATURATED_UTILIZATION : 1);
    fleet->cost.operating += share * rs_step_cost(&model->curve, work, price, ready);
    if (fleet->requested > fleet->ready)
        fleet->cost.operating +=
            share * rs_step_cost(&model->curve, 0, price, fleet->requested - ready);
    fleet->server_steps += share * fleet->requested;
    fleet->unserved_work += overloaded ? share * (offered - ready) : 0;
    if (fleet->unserved_load && overloaded)
        fleet->unserved_load[fleet->step] += share * (offered - ready) * model->server_capacity;
    if (fleet->commitment)
        rs_usage_add(fleet->run, &fleet->usage, fleet->requested,
                     share * price * model->curve.idle);
    if (fleet->minimums) {
        rs_minimums_add_running(fleet->minimums, fleet->requested, share * price);
        if (overloaded)
            rs_minimums_add_shortfall(fleet->minimums, ready, offered, share);
    }
    fleet->now = seconds;
}

static void run_until(rs_fleet *fleet, double seconds)
{
    while (fleet->boot_count > 0 && boot_at(fleet, 0)->ready_at - step_start(fleet) < seconds) {
        serve_until(fleet, boot_at(fleet, 0)->ready_at - step_start(fleet));
        fleet->ready += boot_at(fleet, 0)->servers;
        fleet->first_boot++;
        fleet->boot_count--;
    }
    serve_until(fleet, seconds);
}

/* The servers that are furthest from being ready are stopped first. */
static void stop_servers(rs_fleet *fleet, int32_t count)
{
    while (count > 0 && fleet->boot_count > 0) {
        struct rs_boot *newest = boot_at(fleet, fleet->boot_count - 1);
        int32_t cancelled = min_i32(count, newest->servers);

        count -= cancelled;
        newest->servers -= cancelled;
        fleet->boot_count -= newest->servers == 0;
    }
    fleet->ready -= count;
    assert(fleet->ready >= 0);
}

void rs_fleet_request(rs_fleet *fleet, double seconds, int32_t servers)
{
    int32_t change = servers - fleet->requested;
    /*
     * A trace starts while its service is running, so with no initial fleet the first servers are
     * ready at once.
     */
    bool starts_trace = fleet->step == 0 && seconds == 0 && fleet->requested == 0;

    if (change == 0)
        return;
    run_until(fleet, seconds);
    assert(servers >= 0 && fleet->boot_count < fleet->boot_capacity);
    if (fleet->minimums && change > 0)
        rs_minimums_add_rise(fleet->minimums, fleet->requested, servers);
    fleet->requested = servers;
    fleet->cost.power_ups += starts_trace && fleet->is_under_way ? 0 : max_i32(change, 0);
    if (change < 0)
        stop_servers(fleet, -change);
    else if (starts_trace || fleet->timing.boot_seconds == 0)
        fleet->ready += change;
    else
        *boot_at(fleet, fleet->boot_count++) =
            (struct rs_boot){.ready_at = step_start(fleet) + seconds + fleet->timing.boot_seconds,
                             .servers = change};
}

int32_t rs_fleet_ready_before(const rs_fleet *fleet, double seconds)
{
    int32_t ready = fleet->ready;

    for (size_t i = 0;
         i < fleet->boot_count && boot_at(fleet, i)->ready_at - step_start(fleet) < seconds; i++)
        ready += boot_at(fleet, i)->servers;
    return ready;
}

void rs_fleet_reread_load(rs_fleet *fleet)
{
    fleet->offered_work = fleet->problem->load[fleet->step] / fleet->problem->server_capacity;
}

static void start_step(rs_fleet *fleet, size_t step)
{
    fleet->step = step;
    fleet->now = 0;
    if (step < fleet->model->steps)
        rs_fleet_reread_load(fleet);
}

bool rs_fleet_finish_step(rs_run *run, rs_fleet *fleet)
{
    const rs_model *model = fleet->model;

    run_until(fleet, fleet->timing.step_seconds);
    fleet->work += fleet->offered_work;
    fleet->work_over_fleet += max_f64(fleet->offered_work - rs_model_upper(model, fleet->step), 0);
    start_step(fleet, fleet->step + 1);
    return fleet->step % RS_STEPS_BETWEEN_POLLS != 0 || rs_run_poll(run);
}

bool rs_fleet_begin(rs_run *run, const rs_scenario *scenario, rs_fleet *fleet)
{
    const rs_model *model = scenario->model;
    rs_timing timing = scenario->timing;

    if (timing.step_seconds == 0)
        timing.step_seconds = RS_ASSUMED_STEP_SECONDS;
    *fleet = (rs_fleet){.problem = scenario->problem,
                        .model = model,
                        .timing = timing,
                        .unserved_load = scenario->unserved_load,
                        .run = run,
                        .commitment = scenario->commitment,
                        .is_under_way = scenario->is_under_way,
                        .requested = model->initial_servers,
                        .ready = model->initial_servers,
                        .boot_capacity = 1};
    start_step(fleet, 0);
    if (fleet->unserved_load)
        memset(fleet->unserved_load, 0, model->steps * sizeof *fleet->unserved_load);

    double longest_wait = min_f64(timing.boot_seconds, (double)model->steps * timing.step_seconds);
    double requests = longest_wait / RS_SYNC_SECONDS + longest_wait / timing.step_seconds + 6;
    while ((double)fleet->boot_capacity < requests)
        fleet->boot_capacity *= 2;
    fleet->boots = rs_run_alloc(run, fleet->boot_capacity, sizeof *fleet->boots);
    return fleet->boots != NULL;
}

void rs_fleet_free(rs_run *run, rs_fleet *fleet)
{
    rs_run_free(run, fleet->boots);
    rs_run_free(run, fleet->usage.stretches);
}

bool rs_fleet_end(rs_run *run, rs_fleet *fleet, rs_outcome *outcome)
{
    double work = fleet->work > 0 ? fleet->work : 1;

    *outcome = (rs_outcome){.cost = fleet->cost,
                            .server_seconds = fleet->server_steps * fleet->timing.step_seconds,
                            .unserved = {.total = min_f64(fleet->unserved_work / work, 1),
                                         .over_fleet = fleet->work_over_fleet / work}};
    if (!isfinite(fleet->work))
        rs_run_fail(run, RS_OVERFLOW, "load", RS_NO_STEP,
                    "load over server_capacity overflows: raise server_capacity");
    if (run->status == RS_OK && rs_model_total(run, fleet->model, &outcome->cost) &&
        fleet->commitment) {
        rs_committed committed = rs_usage_commit(&fleet->usage, *fleet->commitment, outcome->cost);

        outcome->cost = committed.cost;
        outcome->committed_servers = committed.servers;
    }
    rs_fleet_free(run, fleet);
    return run->status == RS_OK;
}

bool rs_fleet_follow(rs_run *run, const rs_scenario *scenario, const int32_t *servers,
                     rs_outcome *outcome)
{
    rs_fleet fleet;

    if (!rs_fleet_begin(run, scenario, &fleet))
        return false;
    for (bool running = true; running && fleet.step < scenario->model->steps;) {
        rs_fleet_request(&fleet, 0, servers[fleet.step]);
        running = rs_fleet_finish_step(run, &fleet);
    }
    return rs_fleet_end(run, &fleet, outcome);
}

void rs_fleet_tape(rs_fleet *fleet, rs_tape *tape)
{
    rs_tape_shape(tape, fleet->boot_capacity);
    rs_tape_bytes(tape, fleet->boots, fleet->boot_capacity * sizeof *fleet->boots);
    rs_tape_bytes(tape, &fleet->step, sizeof *fleet - offsetof(rs_fleet, step));
    if (tape->mode == RS_TAPE_LOAD)
        start_step(fleet, fleet->step);
}
