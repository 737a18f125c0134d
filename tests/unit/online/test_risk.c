/* `adaptive` under max_unserved, on generated traces of the kinds that are hard for it. */
#include <stdlib.h>

#include "cases.h"
#include "online/replay.h"
#include "online/targets.h"
#include "replays.h"
#include "suite.h"

enum { DAY = 288, STEPS = 28 * DAY };

static const rs_timing five_minutes = {.step_seconds = 300, .boot_seconds = 300};

static double daily(size_t step)
{
    return 1 - 0.6 * cos(2 * M_PI * (double)step / DAY);
}

static double noise(uint64_t *random, double size)
{
    return exp(size * (random_between(random, -1, 1) + random_between(random, -1, 1)));
}

static double rising_trend(uint64_t *random, size_t step)
{
    return 20 * (1 + 4.0 * (double)step / STEPS) * daily(step) * noise(random, 0.12);
}

static double falling_trend(uint64_t *random, size_t step)
{
    return 20 * (5 - 4.5 * (double)step / STEPS) * daily(step) * noise(random, 0.12);
}

static double level_shifts(uint64_t *random, size_t step)
{
    uint64_t level = step / (2 * DAY);

    return random_between(&level, 40, 180) * noise(random, 0.1);
}

static double fleet_of_ten(uint64_t *random, size_t step)
{
    return 4.5 * daily(step) * noise(random, 0.2);
}

static double white_noise(uint64_t *random, size_t step)
{
    (void)step;
    return 30 * noise(random, 0.9);
}

/* Mostly zero. The bursts are of one size, and the first comes early enough to be paid off. */
static double rare_bursts(uint64_t *random, size_t step)
{
    uint64_t slot = step / 6;

    return random_chance(&slot, 0.08) ? 100 * noise(random, 0.05) : 0;
}

static double nightly_job(uint64_t *random, size_t step)
{
    return step % DAY >= 24 && step % DAY < 48 ? 100 * noise(random, 0.1) : 1;
}

static const struct {
    double (*load)(uint64_t *random, size_t step);
    double most_over_hpa; /* tuned with hindsight to drop as little as we did */
} shapes[] = {
    {rising_trend, 1},   {falling_trend, 1},  {level_shifts, 1.02}, {fleet_of_ten, 1.02},
    {white_noise, 1.05}, {rare_bursts, 1.15}, {nightly_job, 0.3},
};

static rs_problem generate(double (*shape)(uint64_t *, size_t), uint64_t seed, double power_up_cost)
{
    static double load[STEPS];

    for (size_t step = 0; step < STEPS; step++)
        load[step] = shape(&seed, step);
    return flat_problem(load, STEPS, power_up_cost);
}

static const struct replayed *aim_at(const rs_problem *problem, rs_timing timing, double target)
{
    return backtest_with(problem, (rs_backtest){.timing = timing, .max_unserved = target});
}

START_TEST(it_meets_the_target_for_about_what_hindsight_pays)
{
    for (uint64_t seed = 1; seed <= 3; seed++) {
        rs_problem problem = generate(shapes[_i].load, seed, 0);
        rs_outcome ours = aim_at(&problem, five_minutes, 0.01)->outcomes[RS_ADAPTIVE];
        double rival = cost_of(aim_at(&problem, five_minutes, ours.unserved.total), RS_HPA_TUNED);

        ck_assert_double_le(ours.unserved.total, 0.01);
        ck_assert_double_le(ours.cost.total, shapes[_i].most_over_hpa * rival);
    }
}
END_TEST

START_TEST(less_risk_costs_more)
{
    rs_problem problem = generate(white_noise, 1, 0);
    const struct replayed *result =
        backtest_with(&problem, (rs_backtest){.timing = five_minutes, .with_frontiers = true});
    const rs_policy policies[] = {RS_ADAPTIVE, RS_HPA_TUNED, RS_STATIC_TUNED};
    const rs_frontier *frontier = &result->backtest.frontiers[policies[_i]];

    ck_assert_uint_ge(frontier->count, 6);
    for (size_t i = 1; i < frontier->count; i++) {
        ck_assert_double_gt(frontier->points[i].unserved.total,
                            frontier->points[i - 1].unserved.total);
        ck_assert_double_lt(frontier->points[i].cost.total, frontier->points[i - 1].cost.total);
    }
    ck_assert_double_gt(frontier->points[frontier->count - 1].unserved.total, 0.05);
}
END_TEST

/* Five servers' load, with four more for two minutes in every five, and a boot of 90 s. */
START_TEST(a_job_that_recurs_within_a_few_boots_is_served)
{
    static const double step_seconds[] = {5, 10, 15, 30, 60};
    static double load[MOST_STEPS];
    rs_timing timing = {.step_seconds = step_seconds[_i], .boot_seconds = 90};
    rs_problem problem = flat_problem(load, (size_t)(4 * 3600 / timing.step_seconds), 0);

    for (int phase = 0; phase < 300; phase += 60) {
        for (size_t step = 0; step < problem.steps; step++)
            load[step] = fmod((double)step * timing.step_seconds + phase, 300) < 120 ? 9 : 5;

        const struct replayed *result = aim_at(&problem, timing, 0.01);
        ck_assert_double_le(result->outcomes[RS_ADAPTIVE].unserved.total, 0.01);
        ck_assert_double_le(cost_of(result, RS_ADAPTIVE), 9.2 * (double)problem.steps);
    }
}
END_TEST

START_TEST(one_spike_that_nobody_could_serve_buys_little)
{
    rs_problem problem = generate(rising_trend, 1, 0);
    double calm = cost_of(aim_at(&problem, five_minutes, 0.001), RS_ADAPTIVE);

    ((double *)problem.load)[3000] = 1000;

    rs_outcome spiked = aim_at(&problem, five_minutes, 0.001)->outcomes[RS_ADAPTIVE];
    ck_assert_double_gt(spiked.unserved.total, 0.001);
    ck_assert_double_gt(spiked.unserved.unforeseeable, 0.0005);
    ck_assert_double_lt(spiked.cost.total, 1.15 * calm);
}
END_TEST

START_TEST(a_dear_start_still_holds_servers)
{
    rs_problem problem = generate(fleet_of_ten, 1, 0);
    rs_cost free_starts = aim_at(&problem, five_minutes, 0.01)->outcomes[RS_ADAPTIVE].cost;

    problem.power_up_cost = 24;

    rs_outcome dear = aim_at(&problem, five_minutes, 0.01)->outcomes[RS_ADAPTIVE];
    ck_assert_double_le(dear.unserved.total, 0.01);
    ck_assert_int_lt(dear.cost.power_ups, free_starts.power_ups / 3);
}
END_TEST

START_TEST(any_size_of_fleet_meets_the_target)
{
    static const double capacities[] = {1e-6, 1e-3, 40};
    rs_problem problem = generate(rising_trend, 1, 0);

    problem.max_servers.value = RS_MAX_SERVERS;
    problem.server_capacity = capacities[_i];

    const struct replayed *result = aim_at(&problem, five_minutes, 0.01);
    ck_assert_double_le(result->outcomes[RS_ADAPTIVE].unserved.total, 0.01);
    ck_assert_double_le(cost_of(result, RS_ADAPTIVE), 1.03 * cost_of(result, RS_HPA_TUNED));
}
END_TEST

START_TEST(a_short_history_gets_a_wide_margin)
{
    static double load[200];
    rs_query query = {.timing = five_minutes, .max_unserved = 0.01, .current_servers = -1};

    for (size_t step = 0; step < 200; step++)
        load[step] = 100;
    ck_assert_int_eq(recommend(flat_problem(load, 200, 0), 1, query), 200);
    ck_assert_int_eq(recommend(flat_problem(load, 200, 0), 4, query), 150);
    ck_assert_int_eq(recommend(flat_problem(load, 200, 0), 200, query), 100);
}
END_TEST

START_TEST(a_recommendation_is_the_backtest_s_step)
{
    static const rs_timing timings[] = {{.step_seconds = 10800, .boot_seconds = 300},
                                        {.step_seconds = 600, .boot_seconds = 1500},
                                        {.step_seconds = 60, .boot_seconds = 1300},
                                        {.step_seconds = 7200}};
    uint64_t random = 5;

    for (int round = 0; round < 12; round++) {
        test_case test = case_random(&random, (curve_family)_i, 150, round % 3 ? 30 : 3000);
        rs_query query = {.timing = timings[round % COUNT_OF(timings)], .max_unserved = 0.02};
        const int32_t *servers = aim_at(&test.problem, query.timing, 0.02)->servers[RS_ADAPTIVE];

        for (size_t step = 0; step < 150; step++) {
            query.current_servers = step > 0 && round % 2 ? servers[step - 1] : -1;
            require(recommend(test.problem, step + 1, query) == servers[step], "round %d, step %zu",
                    round, step);
        }
        case_free(&test);
    }
}
END_TEST

START_TEST(every_instruction_set_gives_the_same_counts)
{
    static int32_t servers[2][STEPS];
    rs_problem problem = generate(white_noise, 2, 5);

    problem.peak_cost = 1.5;
    problem.cost_exponent = 2;
    for (size_t rank = 0; rs_kernels_supported(rank); rank++) {
        rs_run run = rs_run_begin(NULL);
        rs_backtest settings = {.timing = {.step_seconds = 120, .boot_seconds = 300},
                                .max_unserved = 0.01,
                                .servers = {[RS_ADAPTIVE] = servers[rank > 0]}};

        run.kernels = rs_kernels_supported(rank);
        ck_assert(rs_backtest_run(&run, &problem, &settings));
        ck_assert(memcmp(servers[0], servers[rank > 0], sizeof servers[0]) == 0);
    }
}
END_TEST

START_TEST(targets_that_run_together_do_what_each_does_alone)
{
    static const double targets[] = {0.01, 0.0001, 0.1};
    rs_problem problem = generate(white_noise, 3, 5);
    rs_run run = rs_run_begin(NULL);
    rs_model model;
    rs_scenario scenario = {.problem = &problem,
                            .model = &model,
                            .timing = {.step_seconds = 60, .boot_seconds = 100 + 700 * _i}};
    rs_outcome together[COUNT_OF(targets)], alone;

    ck_assert(rs_scenario_build_model(&run, &problem, &model));
    ck_assert(rs_simulate_targets(&run, &scenario, targets, COUNT_OF(targets), NULL, together));
    for (int i = 0; i < COUNT_OF(targets); i++) {
        ck_assert(rs_policy_simulate(&run, &scenario, RS_ADAPTIVE, targets[i], NULL, &alone));
        ck_assert_double_eq(together[i].cost.total, alone.cost.total);
        ck_assert_double_eq(together[i].unserved.total, alone.unserved.total);
    }
    rs_model_free(&run, &model);
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, it_meets_the_target_for_about_what_hindsight_pays, shapes);
    tcase_add_loop_test(tests, less_risk_costs_more, 0, 3);
    tcase_add_loop_test(tests, a_job_that_recurs_within_a_few_boots_is_served, 0, 5);
    tcase_add_test(tests, one_spike_that_nobody_could_serve_buys_little);
    tcase_add_test(tests, a_dear_start_still_holds_servers);
    tcase_add_loop_test(tests, any_size_of_fleet_meets_the_target, 0, 3);
    tcase_add_test(tests, a_short_history_gets_a_wide_margin);
    tcase_add_loop_test(tests, a_recommendation_is_the_backtest_s_step, 0, FAMILY_COUNT);
    tcase_add_loop_test(tests, targets_that_run_together_do_what_each_does_alone, 0, 2);
    tcase_add_test(tests, every_instruction_set_gives_the_same_counts);
}
