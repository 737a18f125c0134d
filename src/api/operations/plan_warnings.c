#include "api/operations/plan_warnings.h"

#include "api/operations/phrases.h"
#include "api/operations/risk_warnings.h"

/* Under an HPA, a timetable must save this share of the dropped load, and of max_unserved. */
#define NOTABLE_SHARE 0.1

static void warn_about_timetable(const struct answer *answer, const struct plan *plan,
                                 double max_unserved)
{
    struct task *task = answer->task;
    bool has_hpa = parameters_has(&answer->input->parameters, hpa_utilization);
    size_t days = plan->calendar.days;
    rs_unserved unserved = plan->check.outcome.unserved;

    if (plan->course.timetable.count == 1)
        task_warn(task, "no_shape", 1,
                  plan->has_shape ? "the load has a shape, but following it would save nothing "
                                    "within max_changes, min_servers and your rules, so the plan "
                                    "is a fixed count: raise max_changes, or loosen the others"
                                  : "the load has no daily or weekly shape that a timetable could "
                                    "use, so the plan is a fixed count");
    if (days < PLAN_SETTLED_DAYS)
        task_warn(
            task, "short_history", days,
            arena_printf(&task->arena,
                         "the plan rests on %zu days, and %s: send %d days for a weekly plan that "
                         "has been checked on a whole week",
                         days,
                         plan->check.days == 0
                             ? "could not be checked"
                             : arena_printf(&task->arena, "its check had only %zu to learn from",
                                            days - plan->check.days),
                         PLAN_SETTLED_DAYS));
    if (unserved.total > max_unserved &&
        !(has_hpa && plan->check.with_hpa.unserved.total <= max_unserved))
        task_warn(task, "unserved", 1,
                  arena_printf(
                      &task->arena,
                      "on the last %zu days, plans made this way dropped %s of the load, and "
                      "max_unserved is %s: %s",
                      plan->check.days, phrase_percent(answer, unserved.total),
                      phrase_percent(answer, max_unserved),
                      unserved.over_fleet > unserved.total - max_unserved
                          ? "raise max_servers"
                          : "some days were unlike those before, so keep reactive scaling on top"));
}

static void warn_about_last_days(const struct answer *answer, const struct unusual_days *unusual)
{
    const struct unusual_stretch *last = &unusual->stretches[max_size(unusual->count, 1) - 1];

    if (unusual->count == 0 || !last->may_go_on || !last->is_set_aside)
        return;
    task_warn(answer->task, "recent_fall", (size_t)(last->last_date - last->first_date + 1),
              arena_printf(&answer->task->arena,
                           "since %s the load has been %s of the usual. That may be a holiday, so "
                           "the plan expects the usual load again: if the fall will last, send an "
                           "event for those days with a load_factor of 1",
                           phrase_date(answer, last->first_date),
                           phrase_percent(answer, last->load / last->usual_load)));
}

static void warn_about_events(const struct answer *answer, const struct coverage *coverage)
{
    struct task *task = answer->task;

    if (coverage->left_out)
        task_warn(task, "event_left_out", 1,
                  arena_printf(&task->arena,
                               "'%.60s' reaches too far ahead for this plan: plan again before %s",
                               coverage->left_out->name,
                               phrase_date_of(answer, coverage->left_out_from)));
    if (coverage->over_max)
        task_warn(task, "overloaded", 1,
                  arena_printf(&task->arena,
                               "the load of '%.60s' may be more than the largest fleet can carry: "
                               "raise max_servers",
                               coverage->over_max->name));
}

static void warn_about_hpa(const struct answer *answer, const struct plan *plan,
                           double max_unserved)
{
    const rs_outcome *both = &plan->check.with_hpa, *alone = &plan->check.hpa_alone;
    double saved = alone->unserved.total - both->unserved.total;

    if (plan->check.days > 0 &&
        both->cost.total >= alone->cost.total * (1 - RS_ROUNDING_TOLERANCE) &&
        saved <= NOTABLE_SHARE * max_f64(alone->unserved.total, max_unserved))
        task_warn(
            answer->task, "timetable_adds_nothing", 1,
            arena_printf(
                &answer->task->arena,
                "on the last %zu days, your HPA dropped %s of the load by itself and "
                "%s with a timetable under it, for no less money: use the HPA alone%s",
                plan->check.days, phrase_percent(answer, alone->unserved.total),
                phrase_percent(answer, both->unserved.total),
                answer->events.count > 0 ? ", unless you need the timetable for your events" : ""));
    warn_if_hpa_ignores_rule(answer, plan->hpa.limits.ignored_rule);
}

void plan_warn(const struct answer *answer, const struct plan *plan, double max_unserved)
{
    warn_about_timetable(answer, plan, max_unserved);
    warn_about_last_days(answer, &plan->unusual);
    warn_about_events(answer, &plan->coverage);
    if (parameters_has(&answer->input->parameters, hpa_utilization))
        warn_about_hpa(answer, plan, max_unserved);
}
