#include "solver/feasibility.h"

#include <stdio.h>

struct demands {
    rs_run *run;
    const rs_problem *problem;
    const rs_limits *limits;
    const int32_t *need;
};

static int32_t max_servers_at(const rs_problem *problem, size_t step)
{
    return (int32_t)rs_value_at(problem->max_servers, step);
}

static int32_t min_servers_at(const rs_problem *problem, size_t step)
{
    return (int32_t)rs_value_at(problem->min_servers, step);
}

/* The count that must run. With `saturate`, load gives way to the rules, but not min_servers. */
static int32_t required_at(const struct demands *demands, size_t step)
{
    const rs_problem *problem = demands->problem;
    const int32_t *reserve = demands->limits->reserve;
    int32_t for_load = max_i32(demands->need[step], reserve ? reserve[step] : 0);

    return max_i32(problem->saturate ? 0 : for_load, min_servers_at(problem, step));
}

static const char *cause_at(const struct demands *demands, size_t step)
{
    int32_t required = required_at(demands, step);

    if (required == demands->need[step] && !demands->problem->saturate)
        return "its load";
    if (required == min_servers_at(demands->problem, step))
        return "min_servers";
    if (demands->problem->rules.scale_down_delay_steps == 0)
        return "spare_servers";
    if (demands->problem->rules.spare_servers == 0)
        return "scale_down_delay_seconds";
    return "spare_servers and scale_down_delay_seconds";
}

static const char *name_of_grid(const rs_rules *rules)
{
    return rules->allowed_servers ? "allowed_servers" : "server_multiple";
}

static bool check_each_step(const struct demands *demands)
{
    const rs_problem *problem = demands->problem;
    const rs_rules *rules = &problem->rules;
    size_t step = 0;

    while (step < problem->steps &&
           rs_rules_round_up(rules, required_at(demands, step)) <= max_servers_at(problem, step))
        step++;
    if (step == problem->steps)
        return true;

    int32_t required = required_at(demands, step), most = required,
            cap = max_servers_at(problem, step);
    for (size_t later = step; later < problem->steps && !problem->max_servers.values; later++)
        most = max_i32(most, required_at(demands, later));
    if (rules->allowed_servers && rs_rules_round_up(rules, most) == INT32_MAX)
        return rs_run_fail(demands->run, RS_INFEASIBLE, "allowed_servers", step,
                           "step %zu needs %d servers for %s, which allowed_servers and "
                           "max_servers do not offer: allow a count of %d or more",
                           step, required, cause_at(demands, step), most);
    return rs_run_fail(
        demands->run, RS_INFEASIBLE, "max_servers", step,
        "step %zu needs %d servers for %s%s%s, but max_servers is %d: raise it to %d", step,
        rs_rules_round_up(rules, required), cause_at(demands, step), required > cap ? "" : " and ",
        required > cap ? "" : name_of_grid(rules), cap, rs_rules_round_up(rules, most));
}

/* Where the fastest rise, or the fastest fall, first fails to arrive; and where it set out from. */
struct collision {
    size_t step, origin; /* RS_NO_STEP for none, and for initial_servers */
};

static struct collision find_collision(const struct demands *demands, bool rising, int32_t limit)
{
    const rs_problem *problem = demands->problem;
    const rs_rules *rules = &problem->rules;
    int32_t count =
        problem->initial_servers > 0 || !rising ? problem->initial_servers : RS_MAX_SERVERS;
    size_t origin = RS_NO_STEP;

    for (size_t step = 0; step < problem->steps; step++) {
        int32_t least = rs_rules_round_up(rules, required_at(demands, step));
        int32_t most = rs_limits_bounds(demands->limits, step).most;

        count = rising ? rs_rules_round_down(rules, (int64_t)count + limit)
                       : rs_rules_round_up(rules, (int64_t)count - limit);
        if (rising ? count < least : count > most)
            return (struct collision){.step = step, .origin = origin};
        origin = (rising ? most <= count : least >= count) ? step : origin;
        count = clamp_i32(count, least, most);
    }
    return (struct collision){.step = RS_NO_STEP};
}

static int32_t least_limit_that_arrives(const struct demands *demands, bool rising, int32_t fails)
{
    int32_t enough = RS_MAX_SERVERS;

    while (enough - fails > 1) {
        int32_t middle = fails + (enough - fails) / 2;

        if (find_collision(demands, rising, middle).step == RS_NO_STEP)
            enough = middle;
        else
            fails = middle;
    }
    return enough;
}

/* The count that a rise must reach in a step, or that a fall must, and the rule that says so. */
struct goal {
    int32_t servers;
    const char *cause;
};

static struct goal goal_at(const struct demands *demands, size_t step, bool rising)
{
    const rs_rules *rules = &demands->problem->rules;
    int32_t asked = rising ? required_at(demands, step) : max_servers_at(demands->problem, step);
    int32_t servers = rising ? rs_rules_round_up(rules, asked) : rs_rules_round_down(rules, asked);
    /* These two stand for no bound at all, so there only the counts that may run can be meant. */
    bool is_unbounded = asked == (rising ? 0 : RS_MAX_SERVERS);

    if (is_unbounded)
        return (struct goal){.servers = servers, .cause = name_of_grid(rules)};
    return (struct goal){.servers = servers,
                         .cause = rising ? cause_at(demands, step) : "max_servers"};
}

static bool check_rate(const struct demands *demands, bool rising)
{
    const rs_rules *rules = &demands->problem->rules;
    const char *name = rising ? "max_scale_up" : "max_scale_down";
    int32_t limit = rising ? rules->max_scale_up : rules->max_scale_down;
    struct collision collision = find_collision(demands, rising, limit);
    char origin[80] = "initial_servers";

    if (collision.step == RS_NO_STEP)
        return true;
    if (collision.origin != RS_NO_STEP)
        snprintf(origin, sizeof origin, "step %zu, set by %s,", collision.origin,
                 goal_at(demands, collision.origin, !rising).cause);

    struct goal goal = goal_at(demands, collision.step, rising);
    return rs_run_fail(
        demands->run, RS_INFEASIBLE, name, collision.step,
        "step %zu %s %d servers for %s, but from %s a %s of %d%s%s cannot get there: raise %s to "
        "%d",
        collision.step, rising ? "needs" : "may have only", goal.servers, goal.cause, origin, name,
        limit, rs_rules_limit_counts(rules) ? " with " : "",
        rs_rules_limit_counts(rules) ? name_of_grid(rules) : "", name,
        least_limit_that_arrives(demands, rising, limit));
}

/* An initial fleet between two allowed counts must be able to reach one of them. */
static bool check_first_move(const struct demands *demands)
{
    const rs_rules *rules = &demands->problem->rules;
    int32_t initial = demands->problem->initial_servers;
    int32_t above = rs_rules_round_up(rules, initial), below = rs_rules_round_down(rules, initial);

    if (initial == 0 || above - initial <= rules->max_scale_up ||
        (below >= 0 && initial - below <= rules->max_scale_down))
        return true;
    return rs_run_fail(demands->run, RS_INFEASIBLE, "initial_servers", 0,
                       "step 0 cannot reach a count that %s allows from initial_servers of %d: "
                       "raise max_scale_up to %d, or max_scale_down to %d",
                       name_of_grid(rules), initial, above - initial, initial - below);
}

/* With no initial fleet and one cap, any count can be held throughout, so no limit can collide. */
static bool check_rates(const struct demands *demands)
{
    const rs_problem *problem = demands->problem;

    return !rs_rules_limit_rate(&problem->rules) ||
           (problem->initial_servers == 0 && !problem->max_servers.values) ||
           (check_rate(demands, true) && check_rate(demands, false) && check_first_move(demands));
}

bool rs_check_feasible(rs_run *run, const rs_problem *problem, const rs_limits *limits,
                       const int32_t *need)
{
    struct demands demands = {.run = run, .problem = problem, .limits = limits, .need = need};

    return check_each_step(&demands) && check_rates(&demands);
}
