#include "api/operations/risk_warnings.h"

#include "api/operations/phrases.h"
#include "base/units.h"

#define TOLERATED_WITHOUT_TARGET 0.001

/* Steps of more than this many boots hide most of what matters. */
#define LONG_STEP_BOOTS 3

/* An HPA's tolerance, and half as much again for the noise of a measurement. */
#define NEAR_TARGET 0.15

/* A few unseen days vary so much that only a miss by this factor says anything. */
#define CHECK_TOLERANCE 2

static const char *advise(const struct answer *answer, rs_unserved unserved, double target)
{
    struct arena *arena = &answer->task->arena;

    if (unserved.over_fleet > unserved.total - target)
        return arena_printf(arena, "%s was more than max_servers can carry, so raise that",
                            phrase_percent(answer, unserved.over_fleet));
    if (unserved.unforeseeable > target / 2)
        return arena_printf(
            arena,
            "about %s came in sudden rises far above all earlier load, which only a "
            "higher min_servers or a shorter boot can serve",
            phrase_percent(answer, unserved.unforeseeable));
    return "the load changed faster than adaptive learnt, so lower max_unserved, raise "
           "min_servers or give a longer history";
}

void warn_if_unserved(const struct answer *answer, rs_unserved unserved)
{
    struct task *task = answer->task;
    double target = answer_max_unserved(answer);
    const char *asked = phrase_percent(answer, answer->input->parameters.max_unserved);

    if (target == 0 && unserved.total > TOLERATED_WITHOUT_TARGET)
        task_warn(
            task, "unserved", 1,
            arena_printf(&task->arena,
                         "adaptive dropped %s of the load: set max_unserved to the share that "
                         "you accept, and it will choose its own margin",
                         phrase_percent(answer, unserved.total)));
    if (target == 0 || unserved.total <= target)
        return;
    task_warn(task, "unserved", 1,
              arena_printf(
                  &task->arena,
                  "on this history adaptive drops %s of the load, and max_unserved is %s: %s",
                  phrase_percent(answer, unserved.total), asked, advise(answer, unserved, target)));
    if (unserved.over_fleet > target)
        task_warn(task, "target_unreachable", 1,
                  arena_printf(&task->arena,
                               "no policy can meet max_unserved of %s, because %s of the load is "
                               "more than max_servers can carry: raise max_servers",
                               asked, phrase_percent(answer, unserved.over_fleet)));
}

void warn_if_rate_limited(const struct answer *answer, size_t steps_below_need)
{
    if (steps_below_need > 0)
        task_warn(
            answer->task, "rate_limited", steps_below_need,
            arena_printf(
                &answer->task->arena,
                "max_scale_up keeps the count below the need in %zu step%s, and load that finds no "
                "server is unserved: raise max_scale_up, or run more with min_servers or "
                "spare_servers",
                steps_below_need, plural(steps_below_need)));
}

void warn_if_steps_are_long(const struct answer *answer)
{
    rs_timing timing = answer->timing;
    char step[DURATION_SIZE], boot[DURATION_SIZE];

    if (timing.boot_seconds > 0 && timing.step_seconds > LONG_STEP_BOOTS * timing.boot_seconds)
        task_warn(answer->task, "long_steps", 1,
                  arena_printf(&answer->task->arena,
                               "a step is %s but a boot only %s, so asking a whole step ahead "
                               "overstates the cost, and peaks within a step are not seen: use a "
                               "trace whose steps are no longer than the boot",
                               format_duration(step, timing.step_seconds),
                               format_duration(boot, timing.boot_seconds)));
}

void warn_if_capacity_overstated(const struct answer *answer, double ceiling)
{
    double stated = answer->problem.server_capacity;

    if (ceiling < 1)
        task_warn(answer->task, "capacity_overstated", 1,
                  arena_printf(&answer->task->arena,
                               "the load stops at about %s a server, which is only %s of "
                               "server_capacity: set server_capacity to that, unless an autoscaler "
                               "has merely held it there",
                               phrase_amount(answer, ceiling * stated),
                               phrase_percent(answer, ceiling)));
}

void warn_if_history_saturated(const struct answer *answer, rs_saturation history)
{
    const struct parameters *given = &answer->input->parameters;

    /* An HPA holds the load for each server near its target, which looks just like a ceiling. */
    if (parameters_has(given, hpa_utilization) && history.ceiling < 1 &&
        fabs(history.ceiling / given->hpa_utilization - 1) <= NEAR_TARGET)
        return;
    warn_if_capacity_overstated(answer, history.ceiling);
    if (history.steps > 0)
        task_warn(
            answer->task, "history_saturated", history.steps,
            arena_printf(
                &answer->task->arena,
                "the servers that ran were full in %zu of %zu steps, so the demand was then higher "
                "than the load shows, and every policy here would have cost or dropped more",
                history.steps, answer->problem.steps));
}

void warn_if_advice_misses(const struct answer *answer, const rs_advice *advice)
{
    bool missed = advice->hpa.unserved.total > advice->max_unserved && !advice->leave_as_is;
    bool missed_unseen = advice->checked_steps > 0 &&
                         advice->check.unserved.total > CHECK_TOLERANCE * advice->max_unserved;

    if (advice->has_hpa && (missed || missed_unseen))
        task_warn(answer->task, "advice_missed", 1,
                  arena_printf(
                      &answer->task->arena, "%s dropped %s of the load, and the target is %s: %s",
                      missed
                          ? "even the safest HPA settings"
                          : "on the last third of the trace, unseen, HPA settings chosen this way",
                      phrase_percent(answer, missed ? advice->hpa.unserved.total
                                                    : advice->check.unserved.total),
                      phrase_percent(answer, advice->max_unserved),
                      missed ? "raise max_servers, or loosen your rules"
                             : "those days were unlike the earlier ones, so send a longer history "
                               "or raise minReplicas"));
}

void warn_if_hpa_ignores_rule(const struct answer *answer, const char *rule)
{
    if (rule)
        task_warn(answer->task, "hpa_ignores_rule", 1,
                  arena_printf(&answer->task->arena,
                               "an HPA cannot express your %s, so every HPA here was simulated "
                               "without that, as it would really run",
                               rule));
}
