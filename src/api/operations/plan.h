/* A plan's result, for its formats. */
#ifndef API_OPERATIONS_PLAN_H
#define API_OPERATIONS_PLAN_H

#include "api/operations/answer.h"
#include "plan/plan.h"

/* The changes that are made at one time of day to one count, which one cron line can give. */
struct timetable_entry {
    unsigned days; /* a bit for each, from Monday */
    int minute;    /* of the day */
    int32_t servers;
};

struct plan_answer {
    struct plan plan;
    struct timetable_entry entries[MAX_SLOTS];
    size_t entry_count;
    int32_t *servers; /* for each step of the coming week */
    size_t steps;
};

enum { EVERY_DAY = (1 << DAYS_A_WEEK) - 1 };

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
