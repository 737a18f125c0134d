#include "api/operations/commitment.h"

/* A commitment lasts a year or more, so it should rest on more than one season. */
enum { TRUSTED_DAYS = 90 };

static bool refuse(struct task *task, const char *field, const char *what)
{
    return task_fail(task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD(field),
                     "committed_price cannot be used with %s: leave one out", what);
}

bool commitment_check(const struct answer *answer)
{
    const struct parameters *given = &answer->input->parameters;
    const rs_problem *problem = &answer->problem;
    struct task *task = answer->task;
    double days = (double)problem->steps * answer->timing.step_seconds / 86400;

    if (!commitment_is_asked(answer))
        return !parameters_has(given, committed_servers) ||
               task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD("committed_price"),
                         "committed_servers needs committed_price: set it, to 0 if they are paid "
                         "for already");
    if (!parameters_has(given, server_price))
        return task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD("server_price"),
                         "committed_price needs server_price, the price on demand: set it");
    if (given->algorithm == RS_APPROX)
        return refuse(task, "algorithm", "approx");
    if (given->frontier)
        return refuse(task, "frontier", "frontier");
    for (size_t step = 0; step < (problem->price.values ? problem->steps : 1); step++)
        if (rs_value_at(problem->price, step) < 0)
            return refuse(task, "price", "a negative price");
    if (!parameters_has(given, committed_servers) && days < TRUSTED_DAYS)
        task_warn(task, "short_history", 1,
                  arena_printf(&task->arena,
                               "the number to reserve rests on %.3g days, and a commitment lasts a "
                               "year or more: send %d days or more, or reserve fewer",
                               days, TRUSTED_DAYS));
    return true;
}

rs_commitment_terms commitment_terms(const struct answer *answer)
{
    const struct parameters *given = &answer->input->parameters;

    return (rs_commitment_terms){.cost = given->committed_price * (double)answer->problem.steps *
                                         answer->timing.step_seconds / 3600,
                                 .servers = parameters_has(given, committed_servers)
                                                ? (int32_t)given->committed_servers
                                                : -1};
}

void commitment_add_to_claim(const struct answer *answer, int32_t servers, rs_claim *claim)
{
    if (!commitment_is_asked(answer))
        return;
    claim->committed_servers = servers;
    claim->committed_cost = servers * commitment_terms(answer).cost;
}
