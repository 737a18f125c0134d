#include "api/operations/optimum.h"

#include "api/operations/audit.h"
#include "api/operations/commitment.h"
#include "api/operations/phrases.h"

/* With a commitment, the result's costs include it. */
static bool solve_with_commitment(const struct answer *answer, rs_run *run,
                                  const rs_problem *problem, struct optimum *optimum)
{
    rs_result *result = &optimum->result;
    rs_commitment *commitment = &optimum->commitment;

    if (!rs_solve_run(run, problem, optimum->servers, result))
        return false;
    if (!commitment_is_asked(answer))
        return true;
    if (!rs_commitment_solve(run, problem, commitment_terms(answer), result, optimum->servers,
                             commitment))
        return false;
    optimum->uncommitted = result->cost;
    result->cost = commitment->chosen.cost;
    result->static_baseline = commitment->static_baseline.cost;
    result->follow_load_baseline = commitment->follow_load_baseline.cost;
    return true;
}

/* If there are rules, solves again without them. It is no failure if that would take too long. */
static bool find_cost_of_rules(struct answer *answer, struct optimum *optimum)
{
    if (!rs_rules_any(&answer->problem.rules))
        return true;

    struct arena *arena = &answer->task->arena;
    struct optimum without = {.servers =
                                  arena_alloc_block(arena, answer->problem.steps, sizeof(int32_t))};
    rs_problem problem = answer->problem;
    rs_run run = answer->run;

    problem.rules = (rs_rules)RS_RULES_INIT;
    optimum->knows_cost_of_rules =
        without.servers && solve_with_commitment(answer, &run, &problem, &without);
    optimum->without_rules = without.result.cost;
    arena_free(arena, without.servers);
    return task_ok(answer->task);
}

static void warn_about_result(const struct answer *answer, const rs_result *result)
{
    struct task *task = answer->task;

    if (result->unproven_because)
        task_warn(task, "no_guarantee", 1,
                  arena_printf(&task->arena,
                               "the bound of 4 is not proven when %s: use exact for the optimum",
                               result->unproven_because));
    if (result->overloaded_steps > 0)
        task_warn(
            task, "saturated", result->overloaded_steps,
            arena_printf(&task->arena,
                         "cut %s load in %zu step%s, the first being step %zu, to what "
                         "max_servers %s",
                         phrase_amount(answer, result->cut_load), result->overloaded_steps,
                         plural(result->overloaded_steps), result->first_overloaded_step,
                         rs_rules_any(&answer->problem.rules) ? "and the rules allow" : "carries"));
}

bool optimum_find(struct answer *answer, struct optimum *optimum)
{
    int64_t server_steps = 0;

    optimum->servers = answer_allocate_counts(answer);
    if (!optimum->servers ||
        !solve_with_commitment(answer, &answer->run, &answer->problem, optimum))
        return answer_solver_failed(answer);
    for (size_t step = 0; answer->timing.step_seconds > 0 && step < answer->problem.steps; step++)
        server_steps += optimum->servers[step];
    optimum->server_seconds = (double)server_steps * answer->timing.step_seconds;
    warn_about_result(answer, &optimum->result);
    return answer_check_bounded(answer, optimum->servers, answer->problem.steps) &&
           find_cost_of_rules(answer, optimum);
}

bool optimum_audit(struct answer *answer, const struct optimum *optimum)
{
    rs_claim claim = {.promise = RS_FULL_SCHEDULE,
                      .servers = optimum->servers,
                      .before = rs_count_before_start(&answer->problem),
                      .cost = &optimum->result.cost};

    commitment_add_to_claim(answer, optimum->commitment.chosen.servers, &claim);
    return audit_claim(answer, "the schedule", &answer->problem, &claim);
}
