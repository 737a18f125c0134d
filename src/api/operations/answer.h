/* The state of one operation from its input to its reply, and what the operations share. */
#ifndef API_OPERATIONS_ANSWER_H
#define API_OPERATIONS_ANSWER_H

#include "api/operation.h"
#include "api/request/input.h"
#include "events/events.h"
#include "online/online.h"

struct answer {
    struct task *task;
    const struct operation *operation;
    const struct input *input;
    void *result; /* the operation's own struct */

    /* Set by answer_prepare. */
    rs_problem problem;
    rs_timing timing;
    rs_run run;
    struct events events;
};

/* Sets the solver up to use the task's memory. */
void answer_begin_run(struct answer *answer);

/* Fails if the step's length is needed and not known, or if the trace runs off the calendar. */
bool answer_check_times(const struct answer *answer);

/* What one server costs while it boots, at the mean price. */
double answer_cost_of_boot(const rs_problem *problem, rs_timing timing);

/* Makes the solver's failure the task's fault, and returns false. */
bool answer_solver_failed(struct answer *answer);

/* Takes a parameter that is one number, or fails unless it has one for each step. */
bool answer_per_step(const struct answer *answer, const char *name, struct number_list list,
                     rs_per_step *numbers);

/* Room for one count for each step, or NULL. */
int32_t *answer_allocate_counts(const struct answer *answer);

/* Asks for max_servers, and returns false. */
bool answer_refuse_without_cap(struct task *task, const char *because);

/* With no max_servers, counts that grow to the solver's own limit have no meaning, and fail. */
bool answer_check_bounded(const struct answer *answer, const int32_t *servers, size_t steps);

/*
 * A replay pays for servers while they boot. So where a start costs only its boot, the problem that
 * it gets has no power-up cost, and the boot is counted once.
 */
rs_problem answer_problem_for_replay(const struct answer *answer);

/* The target for the policies, which is 0 if there is none. */
double answer_max_unserved(const struct answer *answer);

enum { HOURS_IN_A_MONTH = 730 };

/* Whether the caller has said what a server costs. If not, it costs 1 a step. */
bool answer_has_price(const struct answer *answer);

/* Whether a cost for a month would mean anything. */
bool answer_costs_a_month(const struct answer *answer);

/* Scales a total over the trace to a month. The step's length must be known. */
double answer_per_month(const struct answer *answer, double total);

/* When a step of a dated trace starts, in milliseconds since 1970. */
static inline int64_t answer_time_of(const struct answer *answer, size_t step)
{
    const struct trace *trace = &answer->input->trace;

    return timestamp_of_step(trace->start, trace->step_seconds, step);
}

static inline struct period answer_period_of(const struct answer *answer, size_t step)
{
    return (struct period){answer_time_of(answer, step), answer_time_of(answer, step + 1)};
}

#endif
