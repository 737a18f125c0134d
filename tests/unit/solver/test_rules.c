/* Every combination of rules, against the plain shortest path. */
#include <stdlib.h>

#include "cases.h"
#include "reference.h"
#include "solver/build.h"
#include "solver/methods.h"
#include "suite.h"

enum { UP = 1, DOWN = 2, DELAY = 4, SPARE = 8, MULTIPLE = 16, ALLOWED = 32, COMBINATIONS = 64 };
enum { MAX_FLEET = 150 };

static test_case case_with_rules(uint64_t *random, int family, int combination, int32_t *allowed)
{
    int32_t fleet = random_int(random, 2, random_chance(random, 0.1) ? MAX_FLEET : 24);
    test_case test =
        case_random(random, (curve_family)family, (size_t)random_int(random, 1, 20), fleet);
    rs_rules *rules = &test.problem.rules;

    /* Random caps that vary collide with most rules, so most cases get one roomy cap. */
    if (random_chance(random, 0.7))
        test.problem.max_servers = (rs_per_step){.value = fleet + random_int(random, 0, 6)};
    rules->max_scale_up = combination & UP ? random_int(random, 0, 1 + fleet / 3) : RS_MAX_SERVERS;
    rules->max_scale_down =
        combination & DOWN ? random_int(random, 0, 1 + fleet / 3) : RS_MAX_SERVERS;
    rules->scale_down_delay_steps = combination & DELAY ? (size_t)random_int(random, 1, 5) : 0;
    rules->spare_servers = combination & SPARE ? random_int(random, 1, 2) : 0;
    rules->server_multiple = combination & MULTIPLE ? random_int(random, 2, 4) : 1;
    for (int32_t count = 0; combination & ALLOWED && count <= fleet + 6; count++) {
        allowed[rules->allowed_count] = count;
        rules->allowed_count += count == fleet + 6 || random_chance(random, 0.6);
        rules->allowed_servers = allowed;
    }
    return test;
}

static void assert_obeys(const rs_problem *problem, const int32_t *servers, double cost)
{
    double real = reference_schedule_cost(problem, servers);

    require(isfinite(real) && nearly_equal(real, cost), "expected %.17g, costs %.17g", cost, real);
}

/* The limit that the message asks for is enough, and one less is not. */
static void assert_least_change(rs_problem problem, const rs_error *error, int32_t *servers)
{
    int32_t *limit = strcmp(error->field, "max_scale_up") == 0 ? &problem.rules.max_scale_up
                                                               : &problem.rules.max_scale_down;
    rs_result result;
    rs_error next = {.field = ""};

    problem.rules = rs_rules_without_rate(problem.rules);
    *limit = (int32_t)strtol(strrchr(error->message, ' '), NULL, 10);
    require(isfinite(reference_shortest_path(&problem, false)), "%s", error->message);
    --*limit;
    require(rs_solve(&problem, NULL, servers, &result, &next) == RS_INFEASIBLE &&
                !isfinite(reference_shortest_path(&problem, false)),
            "%s", error->message);
}

START_TEST(exact_is_the_optimum_under_every_combination)
{
    uint64_t random = 7;
    int solved = 0, infeasible = 0, collisions = 0;

    for (int round = 0; round < 60 * COMBINATIONS; round++) {
        int32_t allowed[MAX_FLEET + 8];
        test_case test = case_with_rules(&random, _i, round % COMBINATIONS, allowed);
        double best = reference_shortest_path(&test.problem, false);
        rs_result result;
        rs_error error;
        rs_status status = rs_solve(&test.problem, NULL, test.servers, &result, &error);

        require(status == (isfinite(best) ? RS_OK : RS_INFEASIBLE), "round %d: %g, %s", round, best,
                error.message);
        if (status == RS_OK) {
            require(nearly_equal(result.cost.total, best), "round %d, %s: %.17g, not %.17g", round,
                    result.method, result.cost.total, best);
            assert_obeys(&test.problem, test.servers, best);
        } else if (strncmp(error.field, "max_scale", 9) == 0) {
            assert_least_change(test.problem, &error, test.servers);
            collisions++;
        }
        solved += status == RS_OK;
        infeasible += status != RS_OK && error.step < test.problem.steps;
        case_free(&test);
    }
    require(solved > 1000 && infeasible > 300 && collisions > 50, "%d, %d, %d", solved, infeasible,
            collisions);
}
END_TEST

/* Small cases never reach the descent by themselves, and seldom the path. */
START_TEST(each_method_agrees_and_the_baselines_obey)
{
    bool (*const methods[])(rs_run *, const rs_model *,
                            int32_t *) = {rs_path_solve, rs_slopes_solve, rs_descent_solve};
    uint64_t random = 8;
    int convex = 0;

    for (int round = 0; round < 1000; round++) {
        test_case test = case_with_rules(&random, _i, 1 + round % 15, NULL);
        double best = reference_shortest_path(&test.problem, false);
        rs_run run = rs_run_begin(NULL);
        rs_model model, band = {0};

        if (rs_model_build(&run, &test.problem, &model) && rs_band_begin(&run, &model, &band)) {
            convex += rs_model_is_convex(&model);
            for (size_t i = 0; i < (rs_model_is_convex(&model) ? 3 : 1); i++) {
                ck_assert(methods[i](&run, &band, test.servers));
                assert_obeys(&test.problem, test.servers, best);
            }
            rs_model_static_fleet(&model, 0, model.steps, test.servers);
            ck_assert(isfinite(reference_schedule_cost(&test.problem, test.servers)));
            ck_assert(isfinite(reference_schedule_cost(&test.problem, model.lower)));
        }
        rs_band_free(&run, &band);
        rs_model_free(&run, &model);
        case_free(&test);
    }
    ck_assert(convex > 200 || _i >= FAMILY_ANY_POWER);
}
END_TEST

/* A cap this high makes the band be narrowed first, and the result must not change. */
START_TEST(narrowing_keeps_the_optimum)
{
    double *load = case_daily_load(3, 600, 100, 3000);
    rs_problem problem = RS_PROBLEM_INIT;
    int32_t servers[600];
    rs_run run = rs_run_begin(NULL);
    rs_result result;
    rs_model model, band;

    problem.load = load;
    problem.steps = 600;
    problem.max_servers.value = 9000;
    problem.power_up_cost = 5;
    problem.peak_cost = 4;
    problem.cost_exponent = 2;
    problem.cost_curve = _i ? (double[]){1, 1.1, 2.5, 2.6, 5} : NULL;
    problem.cost_curve_points = 5;
    problem.rules.max_scale_up = 40;
    problem.rules.max_scale_down = 15;
    ck_assert(rs_solve(&problem, NULL, servers, &result, NULL) == RS_OK);
    assert_obeys(&problem, servers, result.cost.total);
    ck_assert(rs_model_build(&run, &problem, &model) && rs_band_begin(&run, &model, &band) &&
              rs_path_solve(&run, &band, servers));
    assert_obeys(&problem, servers, result.cost.total);
    rs_band_free(&run, &band);
    rs_model_free(&run, &model);
    free(load);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, exact_is_the_optimum_under_every_combination, 0, FAMILY_COUNT);
    tcase_add_loop_test(tests, each_method_agrees_and_the_baselines_obey, 0, FAMILY_COUNT);
    tcase_add_loop_test(tests, narrowing_keeps_the_optimum, 0, 2);
}
