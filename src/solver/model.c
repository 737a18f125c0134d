#include "solver/model.h"

#include "solver/validate.h"

static bool refuse_overload(rs_run *run, const rs_problem *problem, const rs_model *model,
                            size_t step)
{
    double need = model->fewest[step];

    if (need == INT32_MAX)
        need = ceil(rs_model_work(model, step) / problem->max_utilization);
    if (!isfinite(need))
        return rs_run_fail(run, RS_OVERFLOW, "load", step,
                           "at step %zu load over server_capacity overflows: raise server_capacity",
                           step);
    return rs_run_fail(
        run, RS_INFEASIBLE, "max_servers", step,
        "step %zu needs %.15g server%s but max_servers is %d%s: raise max_servers or "
        "server_capacity, or set on_overload to saturate",
        step, need, need == 1 ? "" : "s", rs_model_most(model, step),
        model->curve.delay > 0 ? " (delay_cost keeps utilisation below 1)" : "");
}

static bool cut_load(rs_run *run, const rs_problem *problem, rs_model *model, size_t step)
{
    bool full_is_infinite = model->curve.delay > 0 && problem->max_utilization == 1;
    double utilization = full_is_infinite ? RS_SATURATED_UTILIZATION : problem->max_utilization;

    if (!model->cut) {
        model->cut = rs_run_alloc(run, model->steps, sizeof *model->cut);
        if (!model->cut)
            return false;
        model->load = memcpy(model->cut, problem->load, model->steps * sizeof *model->cut);
        model->first_overloaded_step = step;
    }
    model->fewest[step] = rs_model_most(model, step);
    model->cut[step] = model->fewest[step] * utilization * problem->server_capacity;
    model->cut_load += problem->load[step] - model->cut[step];
    model->overloaded_steps++;
    return true;
}

/* Brings one step's need within its bounds, or says why it cannot be. */
static bool bound_step(rs_run *run, const rs_problem *problem, rs_model *model, size_t step)
{
    int32_t min_servers = (int32_t)rs_at(problem->min_servers, step);
    int32_t max_servers = (int32_t)rs_at(problem->max_servers, step);

    if (model->most)
        model->most[step] = max_servers;
    if (min_servers > max_servers)
        return rs_run_fail(run, RS_INFEASIBLE, "min_servers", step,
                           "at step %zu min_servers is %d but max_servers is %d: lower the first "
                           "or raise the second",
                           step, min_servers, max_servers);
    if (model->fewest[step] > max_servers) {
        if (!problem->saturate)
            return refuse_overload(run, problem, model, step);
        if (!cut_load(run, problem, model, step))
            return false;
    }
    model->peak_need = rs_more(model->peak_need, model->fewest[step]);
    model->fewest[step] = rs_more(model->fewest[step], min_servers);
    return true;
}

static bool bound_block(rs_run *run, const rs_problem *problem, rs_model *model, size_t first,
                        size_t count)
{
    int32_t *fewest = model->fewest + first;
    int32_t lowest_need, peak_need;

    run->kernels->extremes(fewest, count, &lowest_need, &peak_need);
    if (problem->min_servers.values || problem->max_servers.values ||
        rs_max(peak_need, problem->min_servers.value) > problem->max_servers.value) {
        for (size_t step = first; step < first + count; step++)
            if (!bound_step(run, problem, model, step))
                return false;
        return true;
    }

    int32_t min_servers = (int32_t)problem->min_servers.value;
    for (size_t i = 0; lowest_need < min_servers && i < count; i++)
        fewest[i] = rs_more(fewest[i], min_servers);
    model->peak_need = rs_more(model->peak_need, peak_need);
    return true;
}

static void find_range(rs_per_step numbers, size_t steps, double *least, double *greatest)
{
    double low = steps > 0 ? rs_at(numbers, 0) : 0, high = low;

    for (size_t step = 1; numbers.values && step < steps; step++) {
        low = rs_min(low, numbers.values[step]);
        high = rs_max(high, numbers.values[step]);
    }
    *least = low;
    *greatest = high;
}

static bool overflows(rs_run *run, const char *field)
{
    return rs_run_fail(run, RS_OVERFLOW, field, RS_NO_STEP,
                       "the cost overflows: lower %s, or state costs in a larger unit",
                       field ? field : "the costs");
}

/* Bounds every sum that a method can form, so that none of them meets an infinity. */
static bool check_magnitudes(rs_run *run, const rs_problem *problem, const rs_model *model)
{
    const double worst_delay_marginal = 1e32;
    double server_steps = 4 * rs_max(model->largest_fleet, 1) * rs_max((double)model->steps, 1);
    double curve = model->curve.highest * (model->curve.segments + 1) * server_steps;
    const char *curve_field = model->curve.rise > 0 ? "peak_cost" : "idle_cost";

    if (!isfinite(model->power_up_cost * server_steps))
        return overflows(run, "power_up_cost");
    if (!isfinite(curve))
        return overflows(run, problem->cost_curve ? "cost_curve" : curve_field);
    if (!isfinite(curve * rs_max(model->highest_price, -model->lowest_price)))
        return overflows(run, "price");
    if (!isfinite(model->curve.delay * worst_delay_marginal * server_steps))
        return overflows(run, "delay_cost");
    return isfinite(model->cut_load) || overflows(run, "load");
}

bool rs_model_build(rs_run *run, const rs_problem *problem, rs_model *model)
{
    size_t steps = problem->steps;
    double smallest_fleet, largest_fleet;

    *model = (rs_model){.steps = steps,
                        .load = problem->load,
                        .server_capacity = problem->server_capacity,
                        .price = problem->price,
                        .power_up_cost = problem->power_up_cost,
                        .initial_servers = problem->initial_servers,
                        .first_overloaded_step = RS_NO_STEP};
    if (!rs_validate(run, problem) || !rs_curve_build(run, problem, &model->curve))
        return false;
    find_range(problem->price, steps, &model->lowest_price, &model->highest_price);
    find_range(problem->max_servers, steps, &smallest_fleet, &largest_fleet);
    model->largest_fleet = (int32_t)largest_fleet;
    model->fewest =
        rs_run_alloc(run, steps, (smallest_fleet < largest_fleet ? 2 : 1) * sizeof(int32_t));
    if (!model->fewest)
        return false;
    if (smallest_fleet < largest_fleet)
        model->most = model->fewest + steps;

    for (size_t first = 0; first < steps; first += RS_BLOCK) {
        size_t count = rs_shorter(RS_BLOCK, steps - first);
        if (!run->kernels->needs(problem, first, count, model->fewest + first))
            return rs_validate_load(run, problem);
        if (!bound_block(run, problem, model, first, count))
            return false;
    }
    return check_magnitudes(run, problem, model) && rs_run_continues(run);
}

void rs_model_free(rs_run *run, rs_model *model)
{
    rs_curve_free(run, &model->curve);
    rs_run_free(run, model->fewest);
    rs_run_free(run, model->cut);
}

bool rs_model_total(rs_run *run, const rs_model *model, rs_cost *cost)
{
    cost->power_up = model->power_up_cost * (double)cost->power_ups;
    cost->total = cost->operating + cost->power_up;
    return isfinite(cost->total) || overflows(run, NULL);
}

void rs_model_hold_peak(const rs_model *model, size_t first, size_t count,
                        int32_t *restrict servers)
{
    int32_t peak = model->peak_need;

    for (size_t i = 0; i < count; i++)
        servers[i] = rs_within(peak, model->fewest[first + i], rs_model_most(model, first + i));
}

/* All three in one pass, so that the load is read from memory once. */
bool rs_model_price(rs_run *run, const rs_model *model, const int32_t *servers, rs_result *result)
{
    rs_cost *costs[] = {&result->cost, &result->static_baseline, &result->follow_load_baseline};
    int32_t before[] = {model->initial_servers, model->initial_servers, model->initial_servers};
    _Alignas(RS_CACHE_LINE) double work[RS_BLOCK], same_price[RS_BLOCK];
    int32_t peak[RS_BLOCK];

    for (size_t i = 0; i < rs_shorter(RS_BLOCK, model->steps); i++)
        same_price[i] = model->price.value;
    for (size_t first = 0; first < model->steps; first += RS_BLOCK) {
        const int32_t *counts[] = {servers + first, peak, model->fewest + first};
        rs_batch block = {rs_shorter(RS_BLOCK, model->steps - first), model->load + first,
                          model->price.values ? model->price.values + first : same_price};

        if (model->server_capacity != 1) {
            run->kernels->divide(block.work, block.count, model->server_capacity, work);
            block.work = work;
        }
        rs_model_hold_peak(model, first, block.count, peak);
        for (size_t i = 0; i < 3; i++) {
            run->kernels->tally(&model->curve, &block, counts[i], before[i], costs[i]);
            before[i] = counts[i][block.count - 1];
        }
    }
    return rs_model_total(run, model, costs[0]) && rs_model_total(run, model, costs[1]) &&
           rs_model_total(run, model, costs[2]);
}
