/*
 * What an operator allows: the bounds and the rules together. This is the one place that decides
 * whether a count may run in a step. What the load needs is a separate matter, and not one of them.
 */
#ifndef RS_SOLVER_LIMITS_H
#define RS_SOLVER_LIMITS_H

#include "solver/rules.h"
#include "solver/window.h"

typedef struct rs_range {
    int32_t fewest, most;
} rs_range;

typedef struct rs_limits {
    rs_rules rules;
    rs_per_step min_servers, max_servers;
    rs_range bounds;  /* those two as counts that may run, unless they vary */
    int32_t *reserve; /* what spare_servers and the delay ask for in each step; NULL with neither */
} rs_limits;

/* Stands for the count before a step where there was none, so that no limit on the rate applies. */
enum { RS_NO_COUNT = -1 };

/* The limits without the reserve, which alone needs the load and memory. */
rs_limits rs_limits_of(const rs_problem *problem);

/* The problem must be valid. Free the limits even after a failure. */
bool rs_limits_begin(rs_run *run, const rs_problem *problem, rs_limits *limits);
void rs_limits_free(rs_run *run, rs_limits *limits);

/*
 * Sets a step's reserve again, for a load that is learnt one step at a time. Call it for each step
 * in order. `earlier` is a window of one step more than the delay.
 */
void rs_limits_revise(const rs_run *run, const rs_problem *problem, size_t step, int32_t need,
                      rs_window *earlier, rs_limits *limits);

ALWAYS_INLINE double rs_value_at(rs_per_step numbers, size_t step)
{
    return numbers.values ? numbers.values[step] : numbers.value;
}

/* What the limits on the rate are measured from in the first step. */
ALWAYS_INLINE int32_t rs_count_before_start(const rs_problem *problem)
{
    return problem->initial_servers > 0 ? problem->initial_servers : RS_NO_COUNT;
}

/* A step's min_servers and max_servers, each moved inwards to a count that may run. */
ALWAYS_INLINE rs_range rs_limits_bounds(const rs_limits *limits, size_t step)
{
    rs_range range = limits->bounds;

    if (limits->min_servers.values)
        range.fewest = rs_rules_round_up(&limits->rules, (int64_t)limits->min_servers.values[step]);
    if (limits->max_servers.values)
        range.most = rs_rules_round_down(&limits->rules, (int64_t)limits->max_servers.values[step]);
    return range;
}

/*
 * The count that runs in a step if `wanted` is asked for, and `before` ran in the step before. A
 * fleet that cannot see ahead may find the limits at odds with each other. Then max_scale_up wins
 * over the fewest, and max_servers wins over max_scale_down.
 */
ALWAYS_INLINE int32_t rs_limits_nearest(const rs_limits *limits, size_t step, int32_t before,
                                        int32_t wanted)
{
    rs_range range = rs_limits_bounds(limits, step);

    wanted = max_i32(wanted, limits->reserve ? limits->reserve[step] : 0);
    wanted = clamp_i32(rs_rules_round_up(&limits->rules, wanted), range.fewest, range.most);
    if (before == RS_NO_COUNT || !rs_rules_limit_rate(&limits->rules))
        return wanted;
    return min_i32(rs_rules_approach(&limits->rules, before, wanted), range.most);
}

/* May this count run in this step? */
ALWAYS_INLINE bool rs_limits_allow(const rs_limits *limits, size_t step, int32_t before,
                                   int32_t servers)
{
    return rs_limits_nearest(limits, step, before, servers) == servers;
}

/* Whether the limits are just one range for all steps. */
ALWAYS_INLINE bool rs_limits_are_plain(const rs_limits *limits)
{
    return !limits->min_servers.values && !limits->max_servers.values &&
           !rs_rules_any(&limits->rules);
}

/* Writes the greatest schedule that is allowed, which starts falling early for a lower cap. */
void rs_limits_greatest(const rs_limits *limits, int32_t before, size_t steps, int32_t *servers);

/* The counts that may be held through all steps. If there are none, `fewest` is above `most`. */
rs_range rs_limits_constant(const rs_limits *limits, int32_t before, size_t steps);

/* Two neighbouring counts that may run, but are further apart than `limit`; or an empty range. */
rs_range rs_limits_find_gap(const rs_limits *limits, size_t steps, int32_t limit);

#endif
