/*
 * The costs are convex, so each level is a problem of its own. Those up to the committed count
 * follow the optimum for servers that run free, and the rest the optimum with no commitment. So two
 * solves give the schedule for every count. Rules can tie the levels together, but if that schedule
 * obeys them it is still the best. Otherwise the count needs a shortest path. Either way the total
 * is convex in the count, which bisection uses.
 */
#include "solver/commitment.h"

#include <assert.h>
#include <stdlib.h>

#include "solver/build.h"
#include "solver/methods.h"

/* Counts over all steps and all shortest paths: about twenty seconds of work. */
#define STATE_BUDGET 1.5e9

struct search {
    rs_run *run;
    rs_model model;
    rs_commitment_terms terms;
    int32_t *paid, *unpaid; /* the two optima, without the rules that tie levels together */
    int32_t *servers;       /* the schedule for the last count tried */
};

void rs_usage_add(rs_run *run, rs_usage *usage, int32_t servers, double cost)
{
    if (usage->count > 0 && usage->stretches[usage->count - 1].servers == servers) {
        usage->stretches[usage->count - 1].cost += cost;
        return;
    }

    struct rs_stretch *grown =
        rs_run_grow(run, usage->stretches, &usage->capacity, usage->count + 1, sizeof *grown);
    if (grown) {
        usage->stretches = grown;
        grown[usage->count++] = (struct rs_stretch){.servers = servers, .cost = cost};
    }
}

static rs_committed total_of(rs_commitment_terms terms, int32_t servers, rs_cost cost)
{
    rs_committed result = {.servers = servers, .committed = terms.cost * servers, .cost = cost};

    result.cost.total = cost.operating + cost.power_up + result.committed;
    return result;
}

/* A server is worth committing to if running it on demand costs more. */
rs_committed rs_usage_commit(const rs_usage *usage, rs_commitment_terms terms, rs_cost cost)
{
    int32_t low = max_i32(terms.servers, 0), high = low;
    double prepaid = 0;

    for (size_t i = 0; terms.servers < 0 && i < usage->count; i++)
        high = max_i32(high, usage->stretches[i].servers);
    while (low < high) {
        int32_t middle = low + (high - low) / 2;
        double on_demand = 0;

        for (size_t i = 0; i < usage->count; i++)
            on_demand += usage->stretches[i].cost * (usage->stretches[i].servers > middle);
        if (on_demand > terms.cost * (1 + RS_ROUNDING_TOLERANCE))
            low = middle + 1;
        else
            high = middle;
    }
    for (size_t i = 0; i < usage->count; i++)
        prepaid += usage->stretches[i].cost * min_i32(usage->stretches[i].servers, low);
    cost.operating =
        cost.operating - prepaid > RS_ROUNDING_TOLERANCE * prepaid ? cost.operating - prepaid : 0;
    return total_of(terms, low, cost);
}

static rs_cost price_schedule(const rs_model *model, const int32_t *servers, int32_t committed)
{
    rs_cost cost = {.power_ups = max_i32(servers[0] - model->initial_servers, 0)};
    int64_t on_demand = 0;
    double priced = 0;

    for (size_t step = 1; step < model->steps; step++)
        cost.power_ups += max_i32(servers[step] - servers[step - 1], 0);
    for (size_t step = 0; !model->price.values && step < model->steps; step++)
        on_demand += max_i32(servers[step] - committed, 0);
    for (size_t step = 0; model->price.values && step < model->steps; step++)
        priced += model->price.values[step] * max_i32(servers[step] - committed, 0);
    cost.operating =
        model->curve.idle * (model->price.values ? priced : model->price.value * (double)on_demand);
    for (size_t step = 0; model->curve.delay > 0 && step < model->steps; step++)
        cost.operating +=
            rs_delay_cost(model->curve.delay, rs_model_work(model, step), servers[step]);
    cost.power_up = model->power_up_cost * (double)cost.power_ups;
    return cost;
}

/* Takes each level from one of the two optima, and returns whether that obeys the rules. */
static bool join_optima(const struct search *search, int32_t committed)
{
    const int32_t *paid = search->paid, *unpaid = search->unpaid;
    const rs_rules *rules = &search->model.rules;
    size_t steps = search->model.steps;
    int32_t *servers = search->servers;

    for (size_t step = 0; step < steps; step++)
        servers[step] = max_i32(paid[step], min_i32(unpaid[step], committed));
    for (size_t step = 0; rs_rules_limit_counts(rules) && step < steps; step++)
        if ((step == 0 || servers[step] != servers[step - 1]) &&
            rs_rules_round_up(rules, servers[step]) != servers[step])
            return false;
    return !rs_rules_limit_rate(rules) || rs_rules_rate_holds(rules, servers, steps);
}

/* It is refused at once if a path for each count that is tried would take too long. */
static bool solve_by_path(struct search *search, int32_t committed)
{
    rs_model *model = &search->model;
    const rs_rules *rules = &model->rules;
    double states = rules->allowed_servers ? (double)rules->allowed_count * (double)model->steps
                                           : rs_band_states(model) / rules->server_multiple;
    double choosing = rules->allowed_servers ? (double)rules->allowed_count
                                             : 2 * log2(model->largest_fleet + 1.0);

    if (states * (RS_MAX_ALTERNATIVES + (search->terms.servers < 0 ? choosing : 0)) > STATE_BUDGET)
        return rs_band_too_large(search->run, model);
    model->prepaid_servers = committed;
    return rs_path_solve(search->run, model, search->servers);
}

/* Leaves the best schedule for this many in search->servers. */
static rs_committed try_count(struct search *search, int32_t committed)
{
    const rs_model *model = &search->model;

    if (!rs_run_poll(search->run) || search->run->status != RS_OK ||
        !(join_optima(search, committed) || solve_by_path(search, committed)))
        return (rs_committed){0};
    return total_of(search->terms, committed, price_schedule(model, search->servers, committed));
}

static bool is_cheaper(rs_committed one, rs_committed other)
{
    return one.cost.total < other.cost.total * (1 - 1e-14);
}

/* The best number is one that may run. Over allowed_servers, the total need not be convex. */
static int32_t choose_count(struct search *search, int32_t most)
{
    const rs_rules *rules = &search->model.rules;
    int32_t size = rules->server_multiple, low = 0, high = most / size;

    if (rules->allowed_servers) {
        rs_committed best = try_count(search, 0);

        for (size_t i = 0; i < rules->allowed_count && rules->allowed_servers[i] <= most; i++) {
            rs_committed next = try_count(search, rules->allowed_servers[i]);

            best = is_cheaper(next, best) ? next : best;
        }
        return best.servers;
    }
    while (low < high) {
        int32_t middle = low + (high - low) / 2;

        if (is_cheaper(try_count(search, (middle + 1) * size), try_count(search, middle * size)))
            low = middle + 1;
        else
            high = middle;
    }
    return low * size;
}

static void list_alternatives(struct search *search, int32_t chosen, int32_t peak,
                              rs_commitment *commitment)
{
    static const int percents[RS_MAX_ALTERNATIVES] = {-100, -50, -25, -10, 0, 10, 25, 50, 100};
    const rs_rules *rules = &search->model.rules;
    double scale = chosen > 0 ? chosen : peak / 2.0;

    commitment->alternative_count = 0;
    for (size_t i = 0; i < RS_MAX_ALTERNATIVES; i++) {
        double change = copysign(ceil(scale * abs(percents[i]) / 100), percents[i]);
        int32_t count = (int32_t)clamp_f64(chosen + change, 0, max_i32(peak, chosen));
        size_t listed = commitment->alternative_count;

        /* Nobody would reserve a number that cannot run. */
        if (count != chosen)
            count = count < chosen ? max_i32(rs_rules_round_down(rules, count), 0)
                                   : min_i32(rs_rules_round_up(rules, count), peak);
        if (listed == 0 || count > commitment->alternatives[listed - 1].servers)
            commitment->alternatives[commitment->alternative_count++] = try_count(search, count);
    }
}

static rs_committed commit_baseline(const struct search *search, const int32_t *servers,
                                    rs_cost cost)
{
    const rs_model *model = &search->model;
    rs_usage usage = {0};

    for (size_t step = 0; step < model->steps; step++)
        rs_usage_add(search->run, &usage, servers[step],
                     rs_value_at(model->price, step) * model->curve.idle);

    rs_committed committed = rs_usage_commit(&usage, search->terms, cost);
    rs_run_free(search->run, usage.stretches);
    return committed;
}

static double utilization_of(const rs_model *model, int32_t committed)
{
    int64_t needed = 0;

    for (size_t step = 0; step < model->steps; step++)
        needed += min_i32(model->lower[step], committed);
    return committed > 0 ? (double)needed / committed / (double)model->steps : NAN;
}

/*
 * Only less delay could make a reserved server above the paid optimum worth running. Server n saves
 * at most delay * (work / (n - 1 - work))^2 in a step, so none above the result repays its price.
 */
static int32_t useful_for_delay(const rs_model *model, rs_commitment_terms terms)
{
    double peak = 0, squares = 0;

    if (model->curve.delay == 0)
        return 0;
    if (terms.servers >= 0)
        return terms.servers;
    for (size_t step = 0; step < model->steps; step++) {
        double work = rs_model_work(model, step);

        peak = max_f64(peak, work);
        squares += work * work;
    }
    return (int32_t)fmin(peak + 2 + sqrt(model->curve.delay * squares / terms.cost),
                         RS_MAX_SERVERS);
}

static bool search_counts(struct search *search, const rs_result *result, rs_commitment *commitment)
{
    rs_model *model = &search->model;
    const char *method;
    int32_t fewest, peak;

    assert(model->curve.rise == 0 && model->lowest_price >= 0);
    search->run->kernels->min_max(search->paid, model->steps, &fewest, &peak);
    rs_model_static_fleet(model, 0, model->steps, search->servers);
    commitment->static_baseline = commit_baseline(search, search->servers, result->static_baseline);
    commitment->follow_load_baseline =
        commit_baseline(search, model->lower, result->follow_load_baseline);

    /*
     * Reserved servers make a ramp cheaper, so the optimum under the rules is no bound on the
     * fleet. Without the rules that tie levels, each level above the optimum costs more than it
     * saves. Cutting those levels off a schedule breaks no rule, so that optimum's peak is a bound.
     */
    if (rs_rules_tie_levels(&model->rules)) {
        int32_t untied_peak;

        if (!rs_exact_solve(search->run, model, search->paid, &method))
            return false;
        search->run->kernels->min_max(search->paid, model->steps, &fewest, &untied_peak);
        peak = max_i32(peak, untied_peak);
    }
    peak = max_i32(peak, useful_for_delay(model, search->terms));
    model->largest_fleet =
        min_i32(model->largest_fleet,
                rs_rules_round_up(&model->rules, max_i32(peak, model->initial_servers)));
    peak = min_i32(peak, model->largest_fleet);
    for (size_t step = 0; model->upper && step < model->steps; step++)
        model->upper[step] = min_i32(model->upper[step], model->largest_fleet);

    rs_model running_free = *model;
    running_free.price = (rs_per_step){0};
    running_free.lowest_price = running_free.highest_price = 0;
    if (!rs_exact_solve(search->run, &running_free, search->unpaid, &method))
        return false;

    int32_t chosen = search->terms.servers >= 0 ? search->terms.servers
                                                : choose_count(search, model->largest_fleet);
    list_alternatives(search, chosen, peak, commitment);
    commitment->chosen = try_count(search, chosen);
    commitment->utilization = utilization_of(model, chosen);
    return search->run->status == RS_OK;
}

bool rs_commitment_solve(rs_run *run, const rs_problem *problem, rs_commitment_terms terms,
                         const rs_result *result, int32_t *servers, rs_commitment *commitment)
{
    struct search search = {.run = run, .terms = terms, .servers = servers};

    *commitment =
        (rs_commitment){.chosen = {.servers = max_i32(terms.servers, 0)}, .utilization = NAN};
    if (problem->steps == 0)
        return true;
    if (!isfinite(terms.cost * RS_MAX_SERVERS))
        return rs_run_fail(run, RS_OVERFLOW, "committed_price", RS_NO_STEP,
                           "the cost overflows: lower committed_price");
    if (rs_model_build(run, problem, &search.model) &&
        (search.paid = rs_run_alloc(run, problem->steps, 2 * sizeof *servers))) {
        memcpy(search.paid, servers, problem->steps * sizeof *servers);
        search.unpaid = search.paid + problem->steps;
        search_counts(&search, result, commitment);
    }
    rs_run_free(run, search.paid);
    rs_model_free(run, &search.model);
    return run->status == RS_OK;
}
