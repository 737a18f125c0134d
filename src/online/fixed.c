#include "online/fixed.h"

struct search {
    rs_run *run;
    const rs_scenario *scenario;
    const rs_rules *rules;
    rs_range range;
    rs_contest *contest;
};

bool rs_fixed_simulate(rs_run *run, const rs_scenario *scenario, int32_t servers,
                       rs_outcome *outcome)
{
    rs_fleet fleet;

    if (!rs_fleet_begin(run, scenario, &fleet))
        return false;
    if (scenario->model->steps > 0)
        rs_fleet_request(&fleet, 0, servers);
    while (fleet.step < scenario->model->steps && rs_fleet_finish_step(run, &fleet))
        continue;

    bool simulated = rs_fleet_end(run, &fleet, outcome);
    outcome->fixed_servers = servers;
    return simulated;
}

int32_t rs_smallest_covering(const double *load, size_t steps, double capacity, double allowed_work,
                             rs_range range)
{
    while (range.fewest < range.most) {
        int32_t middle = range.fewest + (range.most - range.fewest) / 2;
        double beyond = 0;

        for (size_t step = 0; step < steps; step++)
            beyond += max_f64(load[step] * (1 - RS_ROUNDING_TOLERANCE) - middle * capacity, 0);
        if (beyond <= allowed_work * capacity)
            range.most = middle;
        else
            range.fewest = middle + 1;
    }
    return range.fewest;
}

/* Tries the first count that may run, from `servers` up. */
static bool try_count(const struct search *search, int32_t servers, rs_outcome *outcome)
{
    servers = clamp_i32(rs_rules_round_up(search->rules, servers), search->range.fewest,
                        search->range.most);
    if (!rs_fixed_simulate(search->run, search->scenario, servers, outcome))
        return false;
    rs_contest_offer(search->contest, outcome);
    return true;
}

/* The load alone gives a count that is enough, unless its servers must first boot. */
static bool find_smallest(const struct search *search, size_t index)
{
    const rs_problem *problem = search->scenario->problem;
    const rs_contest *contest = search->contest;
    double target = rs_contest_target(contest, index);
    rs_range range = {.fewest = search->range.fewest,
                      .most = max_i32(contest->highest_need, search->range.fewest)};

    range.fewest = rs_smallest_covering(problem->load, problem->steps, problem->server_capacity,
                                        target * contest->total_work, range);
    for (int32_t next = range.fewest; range.fewest <= range.most;
         next = range.fewest + (range.most - range.fewest) / 2) {
        rs_outcome outcome;

        if (!try_count(search, next, &outcome))
            return false;
        if (outcome.unserved.total <= target)
            range.most = next - 1;
        else
            range.fewest = next + 1;
    }
    return true;
}

/* Where busy servers cost more, a larger fleet than is needed may be cheaper. */
static bool find_cheapest(const struct search *search)
{
    for (rs_range range = search->range; range.fewest < range.most;) {
        int32_t middle =
            rs_rules_round_down(search->rules, range.fewest + (range.most - range.fewest) / 2);
        rs_outcome smaller, larger;

        if (!try_count(search, middle, &smaller) || !try_count(search, middle + 1, &larger))
            return false;
        if (larger.cost.total < smaller.cost.total ||
            smaller.unserved.total > rs_contest_target(search->contest, 0))
            range.fewest = larger.fixed_servers;
        else
            range.most = middle;
    }
    return true;
}

bool rs_tune_fixed(rs_run *run, const rs_scenario *scenario, rs_range range, rs_contest *contest)
{
    const rs_model *model = scenario->model;
    struct search search = {.run = run,
                            .scenario = scenario,
                            .rules = &model->limits.rules,
                            .range = range,
                            .contest = contest};

    rs_contest_begin(contest, scenario, range.most);
    for (size_t index = 0; index < contest->count; index++)
        if (!find_smallest(&search, index))
            return false;
    return (rs_model_is_linear(model) && model->lowest_price >= 0) || find_cheapest(&search);
}
