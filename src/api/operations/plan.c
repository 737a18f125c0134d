/* A timetable for the week after a history. */
#include "api/operations/plan.h"

#include "api/operations/assumptions.h"
#include "api/operations/audit.h"
#include "api/operations/plan_warnings.h"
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
    if (!parameters_has(given, hpa_utilization) &&
        (parameters_has(given, hpa_window_seconds) || parameters_has(given, hpa_min_servers)))
        return task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD("hpa_utilization"),
                         "an HPA on top of the timetable needs its target: set hpa_utilization");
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
            servers = course_at(&result->plan.course, plan_time_of(answer, step), &until);
        result->servers[step] = servers;
    }
    return result->servers != NULL;
}

static bool solve(struct answer *answer)
{
    const struct parameters *given = &answer->input->parameters;
    struct plan_answer *result = answer->result;

    if (!check_input(answer) || !answer_prepare(answer) || !validate(answer))
        return false;

    rs_hpa_settings hpa = {.utilization = given->hpa_utilization,
                           .window_seconds = given->hpa_window_seconds,
                           .min_servers = (int32_t)given->hpa_min_servers};
    struct plan_request request = {
        .history = {.problem = &answer->problem,
                    .start = answer->input->trace.start,
                    .step_seconds = answer->timing.step_seconds,
                    .zone = answer->input->zone,
                    .events = answer->events},
        .hpa = parameters_has(given, hpa_utilization) ? &hpa : NULL,
        .replay_power_up_cost = answer_problem_for_replay(answer).power_up_cost,
        .boot_seconds = given->boot_seconds,
        .max_unserved = parameters_has(given, max_unserved) ? answer_max_unserved(answer)
                                                            : DEFAULT_MAX_UNSERVED,
        .repeat = (enum repeat)given->repeat,
        .max_changes = (size_t)given->max_changes};
    if (!plan_make(answer->task, &answer->run, &request, &result->plan))
        return answer_solver_failed(answer);
    result->entry_count = timetable_list_entries(&result->plan.course.timetable, result->entries);
    plan_warn(answer, &result->plan, request.max_unserved);
    warn_of_assumptions(answer, true);
    return lay_over_week(answer, result) &&
           answer_check_bounded(answer, result->servers, result->steps);
}

/* Counts that follow each other are checked as a schedule for no load. */
static bool audit_counts(struct answer *answer, const char *subject, const struct buffer *counts,
                         int32_t before)
{
    rs_problem turn = answer->problem;
    rs_claim claim = {.promise = RS_FULL_SCHEDULE,
                      .servers = (const int32_t *)(const void *)counts->data,
                      .before = before};

    turn.steps = counts->length / sizeof *claim.servers;
    turn.saturate = false;

    double *no_load = arena_alloc(counts->arena, turn.steps, sizeof *no_load);

    if (!no_load)
        return false;
    turn.load = memset(no_load, 0, turn.steps * sizeof *no_load);
    return audit_claim(answer, subject, &turn, &claim);
}

static bool audit(struct answer *answer)
{
    const struct course *course = &plan_of(answer)->plan.course;
    const struct timetable *timetable = &course->timetable;
    struct period span = course_span(course);
    struct buffer counts = {.arena = &answer->task->arena};
    int32_t last = timetable->changes[timetable->count - 1].servers;

    if (timetable->count > max_size((size_t)answer->input->parameters.max_changes, 1))
        return audit_refuse(answer, "the timetable", "has more than max_changes", RS_NO_STEP);
    for (size_t i = 0; i < timetable->count; i++)
        buffer_append(&counts, &timetable->changes[i].servers, sizeof(int32_t));
    if (!audit_counts(answer, "the timetable", &counts, last))
        return false;
    counts.length = 0;
    for (int64_t time = span.start, until; time < span.end; time = until) {
        int32_t servers = course_at(course, time, &until);

        buffer_append(&counts, &servers, sizeof servers);
    }
    return counts.length == 0 ||
           audit_counts(answer, "the plan for the events", &counts, RS_NO_COUNT);
}

const struct operation plan_operation = {
    .name = "plan",
    .takes = {.groups = GROUP_TRACE | GROUP_FILE | GROUP_CLOCK | GROUP_FLEET | GROUP_HEADROOM |
                        GROUP_RULES | GROUP_COST | GROUP_RISK | GROUP_PLAN | GROUP_TARGET |
                        GROUP_FORMAT | GROUP_ECHO | GROUP_EVENTS | GROUP_HPA},
    .result_size = sizeof(struct plan_answer),
    .solve = solve,
    .audit = audit,
};
