/* A plan's result, for its formats. */
#ifndef API_OPERATIONS_PLAN_H
#define API_OPERATIONS_PLAN_H

#include "api/operations/answer.h"
#include "plan/actions.h"
#include "plan/plan.h"

struct plan_answer {
    struct plan plan;
    struct timetable_entry entries[MAX_SLOTS];
    size_t entry_count;
    int32_t *servers; /* for each step of the coming week */
    size_t steps;
};

static inline const struct plan_answer *plan_of(const struct answer *answer)
{
    return answer->result;
}

/* When a step of the coming week starts. */
static inline int64_t plan_time_of(const struct answer *answer, size_t step)
{
    return answer_time_of(answer, answer->problem.steps + step);
}

/* The check's cost for a month, and its saving over the fixed fleet or NaN. */
double plan_check_per_month(const struct plan_check *check, const rs_outcome *outcome);
double plan_check_saving(const struct plan_check *check);

#endif
