/* Mixes, against a shortest path that tries every pair of states. */
#include "mix/box.h"
#include "mix/mix.h"
#include "suite.h"

enum { MAX_STEPS = 8, TYPES = 3, COUNTS = 5, STATES = COUNTS * COUNTS * COUNTS };

struct sample {
    struct mix_problem problem;
    double load[MAX_STEPS], prices[TYPES][MAX_STEPS], caps[TYPES][MAX_STEPS];
};

static void make_sample(uint64_t *random, struct sample *sample)
{
    static const double capacities[] = {1, 2, 2, 3, 4, 0.7, 2.35};
    struct mix_problem *problem = &sample->problem;

    *problem = (struct mix_problem){.steps = (size_t)random_int(random, 1, MAX_STEPS),
                                    .type_count = (size_t)random_int(random, 1, TYPES),
                                    .load = sample->load,
                                    .max_utilization = random_chance(random, 0.5) ? 1 : 0.8};
    for (size_t type = 0; type < TYPES; type++) {
        rs_problem *kind = &problem->types[type];

        *kind = (rs_problem)RS_PROBLEM_INIT;
        kind->server_capacity = RANDOM_PICK(random, capacities);
        kind->power_up_cost = random_int(random, 0, 6) / 2.0;
        kind->initial_servers = random_chance(random, 0.3) ? random_int(random, 0, 9) : 0;
        kind->min_servers.value = random_chance(random, 0.2);
        kind->max_servers.values = sample->caps[type];
        kind->price.values = sample->prices[type];
        for (size_t step = 0; step < MAX_STEPS; step++) {
            sample->caps[type][step] =
                random_chance(random, 0.85) ? COUNTS - 1 : random_int(random, 1, 3);
            sample->prices[type][step] = random_int(random, 0, 8) / 4.0 * kind->server_capacity;
            sample->load[step] = random_int(random, 0, 8 * (int)problem->type_count) / 2.0;
        }
    }
}

static double cost_of_step(const struct mix_problem *problem, size_t step, const int32_t *from,
                           const int32_t *to)
{
    double cost = 0, capacity = 0;

    for (size_t type = 0; type < problem->type_count; type++) {
        const rs_problem *kind = &problem->types[type];

        if (to[type] < kind->min_servers.value || to[type] > rs_value_at(kind->max_servers, step))
            return INFINITY;
        capacity += to[type] * kind->server_capacity;
        cost += to[type] * rs_value_at(kind->price, step) +
                kind->power_up_cost *
                    max_i32(to[type] - (step > 0 ? from[type] : kind->initial_servers), 0);
    }
    return capacity * problem->max_utilization >= problem->load[step] - 1e-9 ? cost : INFINITY;
}

#define COUNTS_OF(state)                                                   \
    ((int32_t[MIX_MAX_TYPES]){(state) % COUNTS, (state) / COUNTS % COUNTS, \
                              (state) / COUNTS / COUNTS})

static double search_everything(const struct mix_problem *problem)
{
    double row[2][STATES] = {{0}}, best = INFINITY;
    int states = (int)pow(COUNTS, (double)problem->type_count);

    for (size_t step = 0; step < problem->steps; step++) {
        best = INFINITY;
        for (int to = 0; to < states; to++) {
            double reach = INFINITY;

            for (int from = 0; from < states; from++)
                reach =
                    fmin(reach, row[step % 2][from] +
                                    cost_of_step(problem, step, COUNTS_OF(from), COUNTS_OF(to)));
            row[1 - step % 2][to] = reach;
            best = fmin(best, reach);
        }
    }
    return best;
}

static double cost_of_mix(const struct mix_problem *problem, const int32_t *servers)
{
    int32_t counts[2][MIX_MAX_TYPES] = {{0}};
    double cost = 0;

    for (size_t step = 0; step < problem->steps; step++) {
        for (size_t type = 0; type < problem->type_count; type++)
            counts[step % 2][type] = servers[type * problem->steps + step];
        cost += cost_of_step(problem, step, counts[1 - step % 2], counts[step % 2]);
    }
    return cost;
}

START_TEST(small_mixes_are_exact_and_the_bound_of_a_large_one_holds_on_them)
{
    uint64_t random = 1;
    int solved = 0, close = 0;

    for (int round = 0; round < 1200; round++) {
        int32_t servers[TYPES * MAX_STEPS];
        struct mix exact = {.servers = servers},
                   bounded = {.servers = servers, .never_exhaustive = true};
        rs_run run = rs_run_begin(NULL);
        struct sample sample;

        make_sample(&random, &sample);

        double best = search_everything(&sample.problem);
        require(mix_solve(&run, &sample.problem, &exact) == (bool)isfinite(best), "round %d",
                round);
        if (!isfinite(best))
            continue;
        require(nearly_equal(exact.cost.total, best) && exact.lower_bound == exact.cost.total &&
                    nearly_equal(cost_of_mix(&sample.problem, servers), best),
                "round %d: %g, not %g", round, exact.cost.total, best);
        ck_assert(mix_solve(&run, &sample.problem, &bounded));
        require(bounded.lower_bound <= best + 1e-9 &&
                    nearly_equal(cost_of_mix(&sample.problem, servers), bounded.cost.total),
                "round %d", round);
        ck_assert(bounded.best_single_type == sample.problem.type_count ||
                  bounded.cost.total <= bounded.best_single_cost.total);
        solved++;
        close += bounded.lower_bound > 0.8 * best;
    }
    require(solved > 700 && close > solved * 2 / 3, "%d, %d", solved, close);
}
END_TEST

/* So many states are searched in parts. Sizes of 1 and 2 at equal value have a known optimum. */
START_TEST(a_search_in_parts_is_exact)
{
    enum { STEPS = 3000 };
    static double load[STEPS];
    static int32_t servers[2 * STEPS];
    struct mix_problem problem = {
        .steps = STEPS, .type_count = 2, .load = load, .max_utilization = 1};
    rs_run run = rs_run_begin(NULL);
    struct mix_table table;
    uint64_t random = 2;
    double total = 0;

    for (size_t step = 0; step < STEPS; step++)
        total += load[step] = random_int(&random, 0, 70);
    for (size_t type = 0; type < 2; type++) {
        problem.types[type] = (rs_problem)RS_PROBLEM_INIT;
        problem.types[type].server_capacity = problem.types[type].price.value = (double)type + 1;
        problem.types[type].max_servers.value = 70;
        problem.types[type].power_up_cost = 0;
    }
    ck_assert(mix_table_build(&run, &problem, &table) && 71 * 36 * STEPS > BOX_KEPT_STATES);
    memcpy(servers, table.upper, sizeof servers);
    ck_assert(box_improve(&run, &table, (int32_t[]){71, 36}, servers));
    ck_assert_double_eq(mix_table_price(&table, servers, NULL).total, total);
    mix_table_free(&run, &table);
}
END_TEST

/* A long relaxation is stepped in stretches. Repeating a trace must only multiply its bound. */
START_TEST(the_bound_of_a_long_mix_is_as_tight_as_that_of_a_short_one)
{
    enum { TURN = 500, TURNS = 9, STEPS = TURN * TURNS };
    static double load[STEPS];
    static int32_t servers[TYPES * STEPS];
    struct mix_problem problem = {.type_count = TYPES, .load = load, .max_utilization = 1};
    struct mix one = {.servers = servers}, all = {.servers = servers};
    rs_run run = rs_run_begin(NULL);
    uint64_t random = 3;

    /* Each turn ends in a lull so long that every server stops. */
    for (size_t step = 0; step < STEPS; step++)
        load[step] =
            step >= TURN ? load[step - TURN] : (step < TURN - 50) * random_int(&random, 2000, 3000);
    for (size_t type = 0; type < TYPES; type++) {
        rs_problem *kind = &problem.types[type];

        *kind = (rs_problem)RS_PROBLEM_INIT;
        kind->server_capacity = 2 << type;
        kind->price.value = kind->server_capacity * (1 - 0.05 * (double)type);
        kind->power_up_cost = kind->price.value * (1 + 2 * (double)type);
    }
    problem.steps = TURN;
    ck_assert(mix_solve(&run, &problem, &one));
    problem.steps = STEPS;
    ck_assert(mix_solve(&run, &problem, &all));
    ck_assert_double_eq_tol(all.lower_bound / one.lower_bound, TURNS, TURNS * 1e-4);
    ck_assert(all.lower_bound <= TURNS * one.cost.total &&
              all.cost.total < 1.001 * all.lower_bound);
}
END_TEST

/* Rounding costs such a fleet next to nothing, so any gap is the relaxation's own. */
START_TEST(the_gap_of_a_large_fleet_is_small_even_if_starts_are_dear)
{
    enum { STEPS = 1100 };
    static double load[STEPS], prices[TYPES][STEPS];
    static int32_t servers[TYPES * STEPS];
    struct mix_problem problem = {
        .steps = STEPS, .type_count = TYPES, .load = load, .max_utilization = 1};
    uint64_t random = 5;

    for (int round = 0; round < 30; round++) {
        struct mix mix = {.servers = servers};
        rs_run run = rs_run_begin(NULL);

        for (size_t step = 0; step < STEPS; step++)
            load[step] = 1e6 * random_between(&random, 0.5, 1.5) *
                         (round % 2 ? (double)step / STEPS : random_chance(&random, 0.02));
        for (size_t type = 0; type < TYPES; type++) {
            rs_problem *kind = &problem.types[type];

            *kind = (rs_problem)RS_PROBLEM_INIT;
            kind->server_capacity = random_int(&random, 1, 16);
            kind->power_up_cost = kind->server_capacity * random_int(&random, 0, 2) * 1200;
            kind->price.values = prices[type];
            for (size_t step = 0; step < STEPS; step++)
                prices[type][step] = kind->server_capacity * random_between(&random, 0.7, 1.3);
        }
        require(mix_solve(&run, &problem, &mix) && mix.cost.total < 1.001 * mix.lower_bound,
                "round %d: %g over %g", round, mix.cost.total, mix.lower_bound);
    }
}
END_TEST

/* A change of type then pays off only over many more steps than a start costs. */
START_TEST(the_gap_of_a_long_mix_is_small_even_if_prices_nearly_tie)
{
    enum { STEPS = 6000 };
    static double load[STEPS], prices[TYPES][STEPS];
    static int32_t servers[TYPES * STEPS];
    struct mix_problem problem = {
        .steps = STEPS, .type_count = TYPES, .load = load, .max_utilization = 1};
    struct mix mix = {.servers = servers};
    rs_run run = rs_run_begin(NULL);
    uint64_t random = 7;

    for (size_t step = 0; step < STEPS; step++)
        load[step] = 1e6 * random_between(&random, 0.99, 1.01);
    for (size_t type = 0; type < TYPES; type++) {
        rs_problem *kind = &problem.types[type];

        *kind = (rs_problem)RS_PROBLEM_INIT;
        kind->power_up_cost = 3;
        kind->price.values = prices[type];
        for (size_t step = 0; step < STEPS; step++)
            prices[type][step] = random_between(&random, 0.8, 1.2);
    }
    ck_assert(mix_solve(&run, &problem, &mix));
    ck_assert_double_lt(mix.cost.total / mix.lower_bound, 1.0003);
}
END_TEST

/* These loads are at the very edge of what rounding forgives, where any two sums may disagree. */
START_TEST(a_load_at_the_edge_of_a_whole_count_is_always_served)
{
    uint64_t random = 6;

    for (int round = 0; round < 3000; round++) {
        int32_t servers[2 * TYPES];
        double load[2] = {0};
        struct mix_problem problem = {.steps = 2,
                                      .type_count = (size_t)random_int(&random, 1, TYPES),
                                      .load = load,
                                      .max_utilization = 1};
        struct mix mix = {.servers = servers, .never_exhaustive = round % 2};
        rs_run run = rs_run_begin(NULL);

        for (size_t type = 0; type < problem.type_count; type++) {
            rs_problem *kind = &problem.types[type];

            *kind = (rs_problem)RS_PROBLEM_INIT;
            kind->server_capacity = random_between(&random, 0.5, 5);
            kind->power_up_cost = 1;
            kind->min_servers.value = random_int(&random, 0, 3);
            kind->max_servers.value = RS_MAX_SERVERS;
            load[0] += kind->server_capacity * random_int(&random, 1, 5);
        }
        load[0] = load[1] =
            load[0] / (1 - RS_ROUNDING_TOLERANCE) * (1 + random_int(&random, -3, 3) * 0x1p-52);
        require(mix_solve(&run, &problem, &mix), "round %d: %s", round, run.error.message);
        require(nearly_equal(cost_of_mix(&problem, servers), mix.cost.total), "round %d", round);
    }
}
END_TEST

static bool countdown_ends(void *polls_left)
{
    return --*(int *)polls_left < 0;
}

START_TEST(it_can_be_cancelled_at_any_point)
{
    uint64_t random = 4;
    int32_t servers[TYPES * MAX_STEPS];
    struct mix mix = {.servers = servers, .never_exhaustive = true};
    struct sample sample;
    int polls = 0;

    do
        make_sample(&random, &sample);
    while (sample.problem.type_count < TYPES || !isfinite(search_everything(&sample.problem)));
    for (bool solved = false; !solved; polls++) {
        rs_run run = rs_run_begin(
            &(rs_options){.version = 1, .cancelled = countdown_ends, .user = &(int){polls}});

        solved = mix_solve(&run, &sample.problem, &mix);
        ck_assert_int_eq(run.status, solved ? RS_OK : RS_CANCELLED);
    }
    ck_assert_int_gt(polls, 10);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_can_be_cancelled_at_any_point);
    tcase_add_test(tests, small_mixes_are_exact_and_the_bound_of_a_large_one_holds_on_them);
    tcase_add_test(tests, a_search_in_parts_is_exact);
    tcase_add_test(tests, a_load_at_the_edge_of_a_whole_count_is_always_served);
    tcase_add_test(tests, the_gap_of_a_large_fleet_is_small_even_if_starts_are_dear);
    tcase_add_test(tests, the_gap_of_a_long_mix_is_small_even_if_prices_nearly_tie);
    tcase_add_test(tests, the_bound_of_a_long_mix_is_as_tight_as_that_of_a_short_one);
}
