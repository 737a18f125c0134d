/* The cheapest schedule for a trace that is known in full. */
#include "api/operations/schedule.h"

#include "api/operations/assumptions.h"
#include "api/operations/prepare.h"

static bool solve(struct answer *answer)
{
    if (!answer_prepare(answer) || !optimum_find(answer, answer->result))
        return false;
    warn_of_assumptions(answer, false);
    return true;
}

static bool audit(struct answer *answer)
{
    return optimum_audit(answer, answer->result);
}

const struct operation schedule_operation = {
    .name = "schedule",
    .takes = {.groups = GROUP_TRACE | GROUP_FILE | GROUP_CLOCK | GROUP_FLEET | GROUP_HEADROOM |
                        GROUP_RULES | GROUP_COST | GROUP_FORMAT | GROUP_ECHO | GROUP_COMMITMENT,
              .required = PARAMETER_BIT(power_up_cost)},
    .bytes_a_step = 8,
    .result_size = sizeof(struct optimum),
    .solve = solve,
    .audit = audit,
};
