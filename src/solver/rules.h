/* What an operator's rules allow, for one count and for one change of count. */
#ifndef RS_SOLVER_RULES_H
#define RS_SOLVER_RULES_H

#include <rightsize/problem.h>

#include "solver/numeric.h"

enum { RS_MAX_ALLOWED_COUNTS = 1000 };

ALWAYS_INLINE bool rs_rules_limit_rate(const rs_rules *rules)
{
    return rules->max_scale_up < RS_MAX_SERVERS || rules->max_scale_down < RS_MAX_SERVERS;
}

ALWAYS_INLINE bool rs_rules_limit_counts(const rs_rules *rules)
{
    return rules->server_multiple > 1 || rules->allowed_servers;
}

/* Whether some rule does more than bound each step, so that it links one server to another. */
ALWAYS_INLINE bool rs_rules_tie_levels(const rs_rules *rules)
{
    return rs_rules_limit_rate(rules) || rs_rules_limit_counts(rules);
}

ALWAYS_INLINE bool rs_rules_raise_need(const rs_rules *rules)
{
    return rules->spare_servers > 0 || rules->scale_down_delay_steps > 0;
}

ALWAYS_INLINE bool rs_rules_any(const rs_rules *rules)
{
    return rs_rules_tie_levels(rules) || rs_rules_raise_need(rules);
}

ALWAYS_INLINE rs_rules rs_rules_without_rate(rs_rules rules)
{
    rules.max_scale_up = rules.max_scale_down = RS_MAX_SERVERS;
    return rules;
}

ALWAYS_INLINE rs_rules rs_rules_without_reserve(rs_rules rules)
{
    rules.spare_servers = 0;
    rules.scale_down_delay_steps = 0;
    return rules;
}

/* The nearest allowed count in a direction, 1 or -1. With none, it is INT32_MAX or -1. */
int32_t rs_rules_nearest(const rs_rules *rules, int64_t servers, int direction);

ALWAYS_INLINE int32_t rs_rules_round_up(const rs_rules *rules, int64_t servers)
{
    return rs_rules_limit_counts(rules) ? rs_rules_nearest(rules, servers, 1)
                                        : (int32_t)clamp_i64(servers, 0, INT32_MAX);
}

ALWAYS_INLINE int32_t rs_rules_round_down(const rs_rules *rules, int64_t servers)
{
    return rs_rules_limit_counts(rules) ? rs_rules_nearest(rules, servers, -1)
                                        : (int32_t)clamp_i64(servers, -1, RS_MAX_SERVERS);
}

/*
 * As close to `wanted`, an allowed count, as one step from `before` can come. If no allowed count
 * is within reach, it is the next one up from `before`. A negative `before` sets no limit.
 */
int32_t rs_rules_approach(const rs_rules *rules, int32_t before, int32_t wanted);

/* These raise or lower counts just enough to make them obey the limits on the rate. */
void rs_rules_raise_ramps(const rs_rules *rules, int32_t *servers, size_t steps);
void rs_rules_lower_ramps(const rs_rules *rules, int32_t *servers, size_t steps);

ALWAYS_INLINE bool rs_rules_rate_holds(const rs_rules *rules, const int32_t *servers, size_t steps)
{
    int32_t up = rules->max_scale_up, down = rules->max_scale_down, breaks = 0;

    for (size_t step = 1; step < steps; step++)
        breaks |=
            (servers[step] - servers[step - 1] > up) | (servers[step - 1] - servers[step] > down);
    return !breaks;
}

#endif
