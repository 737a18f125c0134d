#include "solver/rules.h"

int32_t rs_rules_nearest(const rs_rules *rules, int64_t servers, int direction)
{
    const int32_t *allowed = rules->allowed_servers, none = direction > 0 ? INT32_MAX : -1;
    int64_t multiple = rules->server_multiple, count = (int64_t)rules->allowed_count, index = 0;

    servers = direction > 0 ? max_i64(servers, 0) : min_i64(servers, RS_MAX_SERVERS);
    if (servers < 0 || servers > RS_MAX_SERVERS)
        return none;
    if (!allowed)
        return (int32_t)((servers + (direction > 0 ? multiple - 1 : 0)) / multiple * multiple);
    for (int64_t end = count; index < end;) {
        int64_t middle = (index + end) / 2;

        if (allowed[middle] < servers + (direction < 0))
            index = middle + 1;
        else
            end = middle;
    }
    for (index -= direction < 0; index >= 0 && index < count; index += direction)
        if (multiple == 1 || allowed[index] % multiple == 0)
            return allowed[index];
    return none;
}

int32_t rs_rules_approach(const rs_rules *rules, int32_t before, int32_t wanted)
{
    if (before < 0)
        return wanted;

    int32_t lowest = rs_rules_round_up(rules, (int64_t)before - rules->max_scale_down);
    int32_t highest = rs_rules_round_down(rules, (int64_t)before + rules->max_scale_up);
    return lowest == INT32_MAX ? highest : max_i32(min_i32(wanted, highest), lowest);
}

void rs_rules_raise_ramps(const rs_rules *rules, int32_t *servers, size_t steps)
{
    const rs_rules limits = *rules; /* a copy, which `servers` cannot overlap */
    int32_t count = 0;

    for (size_t step = 0; step < steps; step++)
        servers[step] = count = max_i32(
            servers[step], rs_rules_round_up(&limits, (int64_t)count - limits.max_scale_down));
    for (size_t step = steps; step-- > 0;)
        servers[step] = count = max_i32(
            servers[step], rs_rules_round_up(&limits, (int64_t)count - limits.max_scale_up));
}

void rs_rules_lower_ramps(const rs_rules *rules, int32_t *servers, size_t steps)
{
    const rs_rules limits = *rules; /* a copy, which `servers` cannot overlap */
    int32_t count = RS_MAX_SERVERS;

    for (size_t step = 0; step < steps; step++)
        servers[step] = count = min_i32(
            servers[step], rs_rules_round_down(&limits, (int64_t)count + limits.max_scale_up));
    for (size_t step = steps; step-- > 0;)
        servers[step] = count = min_i32(
            servers[step], rs_rules_round_down(&limits, (int64_t)count + limits.max_scale_down));
}
