/* A timetable for the week after a history. */
#include "api/operations/plan.h"

#include "api/operations/audit.h"
#include "api/operations/phrases.h"
#include "api/operations/prepare.h"

#define DEFAULT_MAX_UNSERVED 0.01

enum { MAX_NAME_BYTES = 200 };

double plan_check_per_month(const struct plan_check *check, const rs_outcome *outcome)
{
    return outcome->cost.total * (HOURS_IN_A_MONTH * 3600 / check->seconds);
}

double plan_check_saving(const struct plan_check *check)
{
    return check->fixed.cost.total > 0 ? 1 - check->outcome.cost.total / check->fixed.cost.total
                                       : NAN;
}

static bool check_input(const struct answer *answer)
{
    const struct parameters *given = &answer->input->parameters;
    const struct trace *trace = &answer->input->trace;
    const char *per_step = given->min_servers.values ? "min_servers" : "max_servers";
    struct task *task = answer->task;

    if (!trace->dated || (trace->step_seconds == 0 && trace->steps > 1))
        return task_fail(task, FAULT_MISSING_PARAMETER,
                         IN_FIELD(trace->dated ? "step_seconds" : "start"),
                         "a plan needs to know when the load came: send it with dates, or set "
                         "start and step_seconds");
    if (given->min_servers.values || given->max_servers.values)
        return task_fail(
            task, FAULT_INVALID_PARAMETER, IN_FIELD(per_step),
            "%s must be one number, because a plan is for other days than the history's", per_step);
    if (given->initial_servers > 0)
        return task_fail(
            task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD("initial_servers"),
            "initial_servers has no meaning for a timetable that repeats: leave it out");
    if (given->name && strlen(given->name) > MAX_NAME_BYTES)
        return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD("name"),
                         "name is over %d bytes: shorten it", MAX_NAME_BYTES);
    if (!given->name && given->format && text_is_one_of(text_of(given->format), "aws|keda"))
        task_warn(task, "name_assumed", 1,
                  "the group or Deployment is taken to be named rightsize: set name");
    return true;
}

/* Checks every value of the history, and the costs, with the solver's own messages. */
static bool validate(struct answer *answer)
{
    rs_problem problem = answer->problem;
    rs_model model;

    problem.saturate = true;

    bool valid = rs_model_build(&answer->run, &problem, &model);
    rs_model_free(&answer->run, &model);
    return valid || answer_solver_failed(answer);
}

static void list_entries(struct plan_answer *result)
{
    const struct timetable *timetable = &result->plan.timetable;

    for (const struct change *change = timetable->changes;
         change < timetable->changes + timetable->count; change++) {
        struct timetable_entry *entry = result->entries, *end = entry + result->entry_count;
        int minute = change->minute % MINUTES_A_DAY;

        while (entry < end && (entry->minute != minute || entry->servers != change->servers))
            entry++;
        result->entry_count += entry == end;
        entry->minute = minute;
        entry->servers = change->servers;
        entry->days |= timetable->period == MINUTES_A_DAY || timetable->count == 1
                           ? EVERY_DAY
                           : 1U << change->minute / MINUTES_A_DAY;
    }
}

static bool lay_over_week(const struct answer *answer, struct plan_answer *result)
{
    int64_t until = INT64_MIN;
    int32_t servers = 0;

    result->steps = (size_t)ceil(DAYS_A_WEEK * 86400 / answer->timing.step_seconds - 1e-9);
    if (plan_time_of(answer, result->steps) > TIMESTAMP_MAX)
        return task_fail(answer->task, FAULT_OVERFLOW, IN_FIELD("start"),
                         "the week ends after the year 9999: change start");
    if (!task_check_steps(answer->task, result->steps))
        return false;
    result->servers = arena_alloc(&answer->task->arena, result->steps, sizeof *result->servers);
    for (size_t step = 0; result->servers && step < result->steps; step++) {
        if (plan_time_of(answer, step) >= until)
            servers = timetable_at(&result->plan.timetable, answer->input->zone,
                                   plan_time_of(answer, step), &until);
        result->servers[step] = servers;
    }
    return result->servers != NULL;
}

static void warn(const struct answer *answer, const struct plan *plan, double max_unserved)
{
    struct task *task = answer->task;
    size_t days = plan->calendar.days;
    rs_unserved unserved = plan->check.outcome.unserved;

    if (plan->timetable.count == 1)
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
                             : arena_printf(&task->arena, "the plan that was checked on only %zu",
                                            days - plan->check.days),
                         PLAN_SETTLED_DAYS));
    if (unserved.total > max_unserved)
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

static bool solve(struct answer *answer)
{
    const struct parameters *given = &answer->input->parameters;
    struct plan_answer *result = answer->result;

    if (!check_input(answer) || !answer_prepare(answer) || !validate(answer))
        return false;

    struct plan_request request = {
        .history = {.problem = &answer->problem,
                    .start = answer->input->trace.start,
                    .step_seconds = answer->timing.step_seconds,
                    .zone = answer->input->zone},
        .replay_power_up_cost = answer_problem_for_replay(answer).power_up_cost,
        .boot_seconds = given->boot_seconds,
        .max_unserved = parameters_has(given, max_unserved) ? answer_max_unserved(answer)
                                                            : DEFAULT_MAX_UNSERVED,
        .repeat = (enum repeat)given->repeat,
        .max_changes = (size_t)given->max_changes};
    if (!plan_make(answer->task, &answer->run, &request, &result->plan))
        return answer_solver_failed(answer);
    list_entries(result);
    warn(answer, &result->plan, request.max_unserved);
    return lay_over_week(answer, result) &&
           answer_check_bounded(answer, result->servers, result->steps);
}

/* The timetable's counts are checked as a schedule for no load, which ends as it began. */
static bool audit(struct answer *answer)
{
    static const double no_load[MAX_SLOTS];
    const struct timetable *timetable = &plan_of(answer)->plan.timetable;
    rs_problem turn = answer->problem;
    int32_t servers[MAX_SLOTS];
    rs_claim claim = {.promise = RS_FULL_SCHEDULE,
                      .servers = servers,
                      .before = timetable->changes[timetable->count - 1].servers};

    for (size_t i = 0; i < timetable->count; i++)
        servers[i] = timetable->changes[i].servers;
    turn.load = no_load;
    turn.steps = timetable->count;
    turn.saturate = false;
    if (timetable->count > max_size((size_t)answer->input->parameters.max_changes, 1))
        return audit_refuse(answer, "the timetable", "has more than max_changes", RS_NO_STEP);
    return audit_claim(answer, "the timetable", &turn, &claim);
}

const struct operation plan_operation = {
    .name = "plan",
    .command = "plan",
    .help = "a timetable for next week, for AWS or KEDA to run",
    .takes = {.groups = GROUP_TRACE | GROUP_FILE | GROUP_CLOCK | GROUP_FLEET | GROUP_HEADROOM |
                        GROUP_RULES | GROUP_COST | GROUP_RISK | GROUP_PLAN | GROUP_TARGET |
                        GROUP_FORMAT | GROUP_ECHO},
    .result_size = sizeof(struct plan_answer),
    .solve = solve,
    .audit = audit,
};
