/* What each operation finds, and the writers that turn it into bytes. */
#ifndef API_ANSWER_H
#define API_ANSWER_H

#include "api/input.h"
#include "online/online.h"

struct answer {
    struct task *task;
    const struct input *input;
    rs_problem problem;
    rs_timing timing;

    int32_t *servers;                     /* a schedule */
    rs_result result;                     /* its figures, or a backtest's optimum */
    rs_advice advice;                     /* a recommendation */
    rs_outcome outcomes[RS_POLICY_COUNT]; /* a backtest */
};

extern const char *const policy_names[RS_POLICY_COUNT];

void write_schedule_json(struct buffer *out, const struct answer *answer);
void write_schedule_csv(struct buffer *out, const struct answer *answer);
void write_recommendation_json(struct buffer *out, const struct answer *answer);
void write_backtest_json(struct buffer *out, const struct answer *answer);

void write_schedule_summary(struct buffer *out, const struct answer *answer);
void write_recommendation_summary(struct buffer *out, const struct answer *answer);
void write_backtest_summary(struct buffer *out, const struct answer *answer);

/* Why the recommendation is what it is, in one sentence. */
const char *answer_reason(const struct answer *answer);

static inline int64_t answer_time_of(const struct answer *answer, size_t step)
{
    const struct trace *trace = &answer->input->trace;

    return trace->start + llround((double)step * trace->step_seconds * 1000);
}

/* The share of a baseline's cost that the schedule saves, or NaN if that has no meaning. */
static inline double answer_saving(const struct answer *answer, const rs_cost *baseline)
{
    return baseline->total > 0 ? (baseline->total - answer->result.cost.total) / baseline->total
                               : NAN;
}

/* A policy's cost over the optimum's, or NaN likewise. */
static inline double answer_ratio(const struct answer *answer, const rs_cost *cost)
{
    double optimum = answer->result.cost.total;

    if (cost->total == optimum)
        return 1;
    return optimum > 0 ? cost->total / optimum : NAN;
}

#endif
