#include "solver/limits.h"

#include "solver/kernels.h"

static void reserve_spare_servers(const rs_run *run, const rs_problem *problem, size_t first,
                                  size_t count, int32_t *reserve)
{
    rs_problem fully_busy = *problem;
    int32_t spare = problem->rules.spare_servers;

    if (spare == 0) {
        memset(reserve, 0, count * sizeof *reserve);
        return;
    }
    fully_busy.max_utilization = 1;
    fully_busy.delay_cost = 0;
    run->kernels->needs(&fully_busy, first, count, reserve);
    for (size_t i = 0; i < count; i++)
        reserve[i] = min_i32(reserve[i], RS_MAX_SERVERS + 1) + spare;
}

/* The delay holds an earlier need only as far as max_servers allows. */
static int32_t with_held(const rs_problem *problem, size_t step, int32_t reserve, int32_t held)
{
    return max_i32(reserve, min_i32(held, (int32_t)rs_value_at(problem->max_servers, step)));
}

static bool reserve_earlier_needs(rs_run *run, const rs_problem *problem, int32_t *reserve)
{
    size_t steps = problem->steps, delay = min_size(problem->rules.scale_down_delay_steps, steps);
    /* slide_max looks forwards, and reads a window's length beyond the last one. */
    int32_t *held = rs_run_alloc(run, steps + 3 * (delay + 1), sizeof *held);

    if (!held)
        return false;
    memset(held, 0, (steps + 3 * (delay + 1)) * sizeof *held);
    run->kernels->needs(problem, 0, steps, held + delay);
    for (size_t step = 0; step < steps; step++)
        held[delay + step] = max_i32(held[delay + step], reserve[step]);
    run->kernels->slide_max(held, steps, delay + 1);
    for (size_t step = 0; step < steps; step++)
        reserve[step] = with_held(problem, step, reserve[step], held[step]);
    rs_run_free(run, held);
    return true;
}

rs_limits rs_limits_of(const rs_problem *problem)
{
    rs_limits limits = {.rules = problem->rules,
                        .min_servers = problem->min_servers,
                        .max_servers = problem->max_servers};

    if (!limits.min_servers.values)
        limits.bounds.fewest = rs_rules_round_up(&limits.rules, (int64_t)limits.min_servers.value);
    if (!limits.max_servers.values)
        limits.bounds.most = rs_rules_round_down(&limits.rules, (int64_t)limits.max_servers.value);
    return limits;
}

bool rs_limits_begin(rs_run *run, const rs_problem *problem, rs_limits *limits)
{
    *limits = rs_limits_of(problem);
    if (!rs_rules_raise_need(&problem->rules) || problem->steps == 0)
        return true;
    limits->reserve = rs_run_alloc(run, problem->steps, sizeof *limits->reserve);
    if (!limits->reserve)
        return false;
    reserve_spare_servers(run, problem, 0, problem->steps, limits->reserve);
    return problem->rules.scale_down_delay_steps == 0 ||
           reserve_earlier_needs(run, problem, limits->reserve);
}

void rs_limits_revise(const rs_run *run, const rs_problem *problem, size_t step, int32_t need,
                      rs_window *earlier, rs_limits *limits)
{
    if (!limits->reserve)
        return;

    int32_t *reserve = &limits->reserve[step];
    reserve_spare_servers(run, problem, step, 1, reserve);
    if (problem->rules.scale_down_delay_steps > 0)
        *reserve =
            with_held(problem, step, *reserve, rs_window_add(earlier, max_i32(need, *reserve)));
}

void rs_limits_free(rs_run *run, rs_limits *limits)
{
    rs_run_free(run, limits->reserve);
}

void rs_limits_greatest(const rs_limits *limits, int32_t before, size_t steps, int32_t *servers)
{
    const rs_rules *rules = &limits->rules;

    for (size_t step = 0; step < steps; step++)
        servers[step] = rs_limits_bounds(limits, step).most;
    if (steps == 0 || !rs_rules_limit_rate(rules))
        return;
    if (before != RS_NO_COUNT)
        servers[0] =
            min_i32(servers[0], rs_rules_round_down(rules, (int64_t)before + rules->max_scale_up));
    rs_rules_lower_ramps(rules, servers, steps);
}

rs_range rs_limits_constant(const rs_limits *limits, int32_t before, size_t steps)
{
    const rs_rules *rules = &limits->rules;
    rs_range held = {.fewest = 0, .most = RS_MAX_SERVERS};

    if (before != RS_NO_COUNT)
        held =
            (rs_range){.fewest = rs_rules_round_up(rules, (int64_t)before - rules->max_scale_down),
                       .most = rs_rules_round_down(rules, (int64_t)before + rules->max_scale_up)};
    for (size_t step = 0; step < steps; step++) {
        held.fewest = max_i32(held.fewest, rs_limits_nearest(limits, step, RS_NO_COUNT, 0));
        held.most = min_i32(held.most, rs_limits_bounds(limits, step).most);
    }
    return held;
}

rs_range rs_limits_find_gap(const rs_limits *limits, size_t steps, int32_t limit)
{
    rs_range all = {.fewest = INT32_MAX, .most = 0};

    for (size_t step = 0; step < steps; step++) {
        all.fewest = min_i32(all.fewest, rs_limits_bounds(limits, step).fewest);
        all.most = max_i32(all.most, rs_limits_bounds(limits, step).most);
    }
    for (int32_t count = all.fewest, next; count < all.most; count = next) {
        next = rs_rules_round_up(&limits->rules, count + 1);
        if (next <= all.most && next - count > limit)
            return (rs_range){.fewest = count, .most = next};
        if (!limits->rules.allowed_servers)
            break; /* multiples are all equally far apart */
    }
    return (rs_range){0};
}
