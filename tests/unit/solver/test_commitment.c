/* Commitments, against a plain shortest path for every number reserved. */
#include "cases.h"
#include "reference.h"
#include "solver/solver.h"
#include "suite.h"

enum { FLEET = 9, STEPS = 14 };

static double prepaid(const rs_problem *problem, size_t step, int32_t servers, int32_t committed)
{
    return rs_value_at(problem->price, step) * problem->idle_cost * problem->cost_scale *
           min_i32(servers, committed);
}

static double best_with(const rs_problem *problem, int32_t committed, double cost_of_one)
{
    double row[2][3 * FLEET], best = INFINITY;

    for (int32_t count = 0; count < 3 * FLEET; count++)
        row[0][count] = count == problem->initial_servers ? 0 : INFINITY;
    for (size_t step = 0; step < problem->steps; step++) {
        for (int32_t to = 0; to < 3 * FLEET; to++) {
            double reach = INFINITY;

            for (int32_t from = 0; from < 3 * FLEET; from++)
                reach = fmin(reach,
                             row[step % 2][from] + reference_change_cost(problem, step, from, to));
            row[1 - step % 2][to] = reach + reference_step_cost(problem, step, to) -
                                    prepaid(problem, step, to, committed);
        }
    }
    for (int32_t count = 0; count < 3 * FLEET; count++)
        best = fmin(best, row[problem->steps % 2][count]);
    return best + committed * cost_of_one;
}

static void vary(uint64_t *random, rs_problem *problem, double *prices)
{
    static const int32_t allowed[] = {1, 2, 5, 6, FLEET};

    for (size_t step = 0; step < STEPS; step++)
        prices[step] = random_int(random, 0, 8) / 4.0;
    problem->price =
        (rs_per_step){.value = 1, .values = random_chance(random, 0.5) ? prices : NULL};
    problem->idle_cost = 1;
    problem->peak_cost = NAN;
    problem->cost_curve = NULL;
    problem->initial_servers = min_i32(problem->initial_servers, 2 * FLEET);
    problem->rules.max_scale_down = random_chance(random, 0.2) ? 2 : RS_MAX_SERVERS;
    problem->rules.max_scale_up = random_chance(random, 0.2) ? 3 : RS_MAX_SERVERS;
    problem->rules.server_multiple = random_chance(random, 0.15) ? 3 : 1;
    problem->rules.allowed_servers = random_chance(random, 0.15) ? allowed : NULL;
    problem->rules.allowed_count = problem->rules.allowed_servers ? COUNT_OF(allowed) : 0;
}

START_TEST(it_equals_a_search_over_every_number)
{
    uint64_t random = 1;
    int inside = 0;

    for (int round = 0; round < 6000; round++) {
        test_case test = case_random(&random, FAMILY_LINEAR, STEPS, FLEET);
        rs_commitment_terms terms = {.cost = random_between(&random, 0, STEPS) *
                                             test.problem.cost_scale,
                                     .servers = round % 4 ? -1 : random_int(&random, 0, FLEET + 2)};
        rs_run run = rs_run_begin(NULL);
        double prices[STEPS], best = INFINITY;
        rs_commitment found;
        rs_result result;

        vary(&random, &test.problem, prices);
        if (rs_solve_run(&run, &test.problem, test.servers, &result)) {
            ck_assert(
                rs_commitment_solve(&run, &test.problem, terms, &result, test.servers, &found));
            for (int32_t count = 0; count <= FLEET + 2; count++)
                best = terms.servers < 0 || count == terms.servers
                           ? fmin(best, best_with(&test.problem, count, terms.cost))
                           : best;

            double real =
                reference_schedule_cost(&test.problem, test.servers) + found.chosen.committed;
            for (size_t step = 0; step < STEPS; step++)
                real -= prepaid(&test.problem, step, test.servers[step], found.chosen.servers);
            require(fabs(found.chosen.cost.total - best) < 1e-7 && fabs(real - best) < 1e-7,
                    "round %d: %g, %g, not %g", round, found.chosen.cost.total, real, best);
            for (const rs_committed *other = found.alternatives;
                 other < found.alternatives + found.alternative_count; other++)
                ck_assert_double_eq_tol(other->cost.total,
                                        best_with(&test.problem, other->servers, terms.cost), 1e-7);
            ck_assert_double_le(best, found.follow_load_baseline.cost.total + 1e-7);
            inside += found.chosen.servers > 0 && found.chosen.servers < FLEET;
        }
        case_free(&test);
    }
    ck_assert_int_gt(inside, 500);
}
END_TEST

START_TEST(a_large_fleet_with_rules_is_solved_and_one_that_is_too_hard_is_refused)
{
    enum { LENGTH = 2000 };
    static double load[LENGTH];
    static int32_t servers[LENGTH];
    rs_commitment_terms terms = {.cost = 0.6 * LENGTH, .servers = -1};
    rs_problem problem = RS_PROBLEM_INIT;
    rs_run run = rs_run_begin(NULL);
    rs_commitment found;
    rs_result result;

    for (size_t step = 0; step < LENGTH; step++)
        load[step] = step % 100 < 70 ? 900000 : 100;
    problem.load = load;
    problem.steps = LENGTH;
    problem.power_up_cost = 1;
    problem.max_servers.value = 1000000;
    problem.rules.server_multiple = 3;
    problem.rules.max_scale_down = 600000;
    ck_assert(rs_solve_run(&run, &problem, servers, &result) &&
              rs_commitment_solve(&run, &problem, terms, &result, servers, &found));
    ck_assert_int_eq(found.chosen.servers, 900000);

    /* With delay and no cap, only the counts that could repay their price are searched. */
    problem = (rs_problem)RS_PROBLEM_INIT;
    problem.load = load;
    problem.steps = LENGTH;
    problem.power_up_cost = 1;
    problem.max_servers.value = RS_MAX_SERVERS;
    problem.server_capacity = 100000;
    problem.delay_cost = 0.1;
    ck_assert(rs_solve_run(&run, &problem, servers, &result) &&
              rs_commitment_solve(&run, &problem, terms, &result, servers, &found));
    ck_assert_int_eq(found.chosen.servers, 12);

    problem.server_capacity = 20;
    for (size_t step = 0; step < LENGTH; step++)
        load[step] = step == 0 ? 700000 : 100;
    ck_assert(rs_solve_run(&run, &problem, servers, &result) &&
              rs_commitment_solve(&run, &problem, terms, &result, servers, &found));

    /* With this rule one shortest path would be allowed, but not one for each count. */
    problem.rules.max_scale_down = 1000;
    ck_assert(rs_solve_run(&run, &problem, servers, &result));
    ck_assert(!rs_commitment_solve(&run, &problem, terms, &result, servers, &found));
    ck_assert_int_eq(run.status, RS_TOO_LARGE);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_equals_a_search_over_every_number);
    tcase_add_test(tests, a_large_fleet_with_rules_is_solved_and_one_that_is_too_hard_is_refused);
}
