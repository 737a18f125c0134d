/* The HPA and the fixed fleet that `adaptive` is compared with, against plain versions of them. */
#include <stdlib.h>

#include "cases.h"
#include "online/fixed.h"
#include "online/screening.h"
#include "replays.h"
#include "suite.h"

/* Every sync in turn, for steps of whole syncs. Returns the servers summed over the syncs. */
static double plain_hpa(const rs_problem *problem, size_t syncs_a_step, rs_hpa_settings settings)
{
    static double desired[MOST_STEPS];
    size_t window = (size_t)fmax(ceil(settings.window_seconds / 15), 1);
    double fewest = fmax(settings.min_servers, 1), total = 0;
    double servers = desired[0] = fmax(ceil(problem->load[0] / settings.utilization), fewest);

    for (size_t sync = 1; sync <= problem->steps * syncs_a_step; sync++) {
        double demand = problem->load[(sync - 1) / syncs_a_step] / settings.utilization,
               highest = 0;

        desired[sync] = fabs(demand - servers) <= 0.1 * servers ? servers : ceil(demand);
        for (size_t age = 0; age < window && age <= sync; age++)
            highest = fmax(highest, desired[sync - age]);
        servers = desired[sync] > servers ? fmin(desired[sync], fmax(2 * servers, servers + 4))
                                          : fmin(servers, highest);
        servers = fmax(servers, fewest);
        total += servers;
    }
    return total;
}

START_TEST(skipping_idle_syncs_changes_nothing)
{
    static const double windows[] = {0, 15, 20, 100, 300, 3600};
    static const int syncs[] = {1, 2, 4, 20, 60};
    uint64_t random = 1;
    double load[100];

    for (int round = 0; round < 300; round++) {
        int syncs_a_step = RANDOM_PICK(&random, syncs);
        rs_problem problem = flat_problem(load, COUNT_OF(load), 0);
        rs_backtest settings = {.timing = {.step_seconds = 15 * syncs_a_step}};

        settings.hpa.utilization = random_between(&random, 0.3, 1);
        settings.hpa.window_seconds = RANDOM_PICK(&random, windows);
        settings.hpa.min_servers = random_int(&random, 0, 20);
        for (int step = 0; step < COUNT_OF(load); step++)
            load[step] = step > 0 && random_chance(&random, 0.7)
                             ? fmin(load[step - 1] * random_between(&random, 0.8, 1.2), 250)
                             : random_between(&random, 0, 100);
        require(nearly_equal(backtest_with(&problem, settings)->outcomes[RS_HPA].server_seconds,
                             15 * plain_hpa(&problem, (size_t)syncs_a_step, settings.hpa)),
                "round %d", round);
    }
}
END_TEST

enum { TRIALS = 40, SCREENED_STEPS = 300 };

static void draw_trials(uint64_t *random, rs_hpa_trial *trials)
{
    static const double windows[] = {0, 60, 300, 3600};

    for (int i = 0; i < TRIALS; i++)
        trials[i] = (rs_hpa_trial){.settings = {.utilization = random_int(random, 20, 100) / 100.0,
                                                .window_seconds = RANDOM_PICK(random, windows),
                                                .min_servers = random_int(random, 1, 30)}};
}

/* Single precision may tip a count at the edge of the tolerance, so a few trials may differ. */
START_TEST(screening_agrees_with_the_exact_simulation_on_every_instruction_set)
{
    static const double steps[] = {15, 60, 300}, boots[] = {0, 10, 45, 100, 300};
    uint64_t random = 2;
    double prices[SCREENED_STEPS];
    int differing = 0, rounds = 60;

    for (int round = 0; round < rounds; round++) {
        double *load = case_daily_load((uint64_t)round, SCREENED_STEPS, 50, round % 3 ? 40 : 900);
        rs_problem problem = flat_problem(load, SCREENED_STEPS, random_int(&random, 0, 9));
        rs_run run = rs_run_begin(NULL);
        rs_model model;
        rs_scenario scenario = {.problem = &problem,
                                .model = &model,
                                .timing = {.step_seconds = RANDOM_PICK(&random, steps),
                                           .boot_seconds = RANDOM_PICK(&random, boots)},
                                .is_served = round % 2};
        rs_hpa_trial trials[TRIALS];
        double first_costs[TRIALS];

        for (int step = 0; step < SCREENED_STEPS; step++)
            prices[step] = random_between(&random, 0.5, 2);
        problem.price.values = random_chance(&random, 0.5) ? prices : NULL;
        problem.peak_cost = random_between(&random, 1, 3);
        problem.initial_servers = random_chance(&random, 0.5) ? random_int(&random, 1, 30) : 0;
        problem.max_servers.value = random_chance(&random, 0.3) ? 35 : 5000;
        problem.saturate = true;
        ck_assert(rs_scenario_build_model(&run, &problem, &model));

        rs_hpa_limits limits = rs_hpa_limits_of(&scenario);
        ck_assert(rs_hpa_can_screen(&scenario, &limits));
        draw_trials(&random, trials);
        for (size_t rank = 0; rs_kernels_supported(rank); rank++) {
            run.kernels = rs_kernels_supported(rank);
            ck_assert(rs_hpa_screen(&run, &scenario, &limits, false, trials, TRIALS));
            for (int i = 0; i < TRIALS; i++) {
                require(rank == 0 || first_costs[i] == trials[i].outcome.cost.total, "round %d",
                        round);
                first_costs[i] = trials[i].outcome.cost.total;
            }
        }
        for (const rs_hpa_trial *trial = trials; trial < trials + TRIALS; trial++) {
            rs_outcome exact;

            ck_assert(rs_hpa_simulate(&run, &scenario, (rs_hpa){trial->settings, limits}, NULL,
                                      NULL, &exact));
            differing += fabs(trial->outcome.cost.total / exact.cost.total - 1) > 1e-4 ||
                         fabs(trial->outcome.unserved.total - exact.unserved.total) > 1e-6;
        }
        rs_model_free(&run, &model);
        free(load);
    }
    ck_assert_int_le(differing, rounds * TRIALS / 100);
}
END_TEST

static double cheapest_hpa_on_a_grid(rs_run *run, const rs_scenario *scenario, double target)
{
    static const double windows[] = {0, 300, 600, 1200, 3600};
    double cheapest = INFINITY;

    for (int window = 0; window < COUNT_OF(windows); window++) {
        for (int percent = 40; percent <= 100; percent += 2) {
            for (int32_t fewest = 1; fewest <= 30; fewest++) {
                rs_hpa_settings settings = {.utilization = percent / 100.0,
                                            .window_seconds = windows[window],
                                            .min_servers = fewest};
                rs_outcome outcome;

                require(rs_hpa_simulate(run, scenario,
                                        (rs_hpa){settings, rs_hpa_limits_of(scenario)}, NULL, NULL,
                                        &outcome),
                        "failed");
                if (outcome.unserved.total <= target)
                    cheapest = fmin(cheapest, outcome.cost.total);
            }
        }
    }
    return cheapest;
}

static double cheapest_fixed_fleet(rs_run *run, const rs_scenario *scenario, double target)
{
    static int32_t servers[MOST_STEPS];
    double cheapest = INFINITY;

    for (int32_t count = 0; count <= 200; count++) {
        rs_outcome outcome;

        for (size_t step = 0; step < scenario->model->steps; step++)
            servers[step] = count;
        require(rs_fleet_follow(run, scenario, servers, &outcome), "failed");
        if (outcome.unserved.total <= target)
            cheapest = fmin(cheapest, outcome.cost.total);
    }
    return cheapest;
}

static const struct {
    double target, power_up_cost, peak_cost;
} tunings[] = {{0.01, 0, 1}, {0.001, 0, 1}, {0.05, 0, 1}, {0.01, 12, 1}, {0.01, 2, 6}};

START_TEST(tuning_is_about_as_good_as_trying_everything)
{
    double *load = case_daily_load((uint64_t)_i, 600, 288, 30), target = tunings[_i].target;
    rs_problem problem = flat_problem(load, 600, tunings[_i].power_up_cost);
    rs_run run = rs_run_begin(NULL);
    rs_model model;
    rs_scenario scenario = {
        .problem = &problem, .model = &model, .timing = {.step_seconds = 300, .boot_seconds = 300}};

    problem.peak_cost = tunings[_i].peak_cost;
    problem.cost_exponent = tunings[_i].peak_cost > 1 ? 2 : 1;
    ck_assert(rs_model_build(&run, &problem, &model));

    const struct replayed *result =
        backtest_with(&problem, (rs_backtest){.timing = scenario.timing, .max_unserved = target});
    ck_assert_double_le(result->outcomes[RS_HPA_TUNED].unserved.total, target);
    ck_assert_double_le(cost_of(result, RS_HPA_TUNED),
                        1.03 * cheapest_hpa_on_a_grid(&run, &scenario, target));
    ck_assert_double_le(result->outcomes[RS_STATIC_TUNED].unserved.total, target);
    ck_assert_double_eq(cost_of(result, RS_STATIC_TUNED),
                        cheapest_fixed_fleet(&run, &scenario, target));

    double tuned = cost_of(result, RS_HPA_TUNED);
    rs_backtest again = {.timing = scenario.timing, .hpa = result->outcomes[RS_HPA_TUNED].hpa};
    ck_assert_double_eq(cost_of(backtest_with(&problem, again), RS_HPA), tuned);
    rs_model_free(&run, &model);
    free(load);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, skipping_idle_syncs_changes_nothing);
    tcase_add_test(tests, screening_agrees_with_the_exact_simulation_on_every_instruction_set);
    add_table_test(tests, tuning_is_about_as_good_as_trying_everything, tunings);
}
