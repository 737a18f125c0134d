#include "api/api.h"

#include "api/answer.h"
#include "base/clock.h"
#include "solver/methods.h"

const char *const policy_names[RS_POLICY_COUNT] = {"adaptive", "lazy", "hpa", "static"};

static bool cancelled(void *task)
{
    return !task_continues(task);
}

static void *allocate(void *task, size_t size)
{
    return arena_alloc_block(&((struct task *)task)->arena, size, 1);
}

static void release(void *task, void *block)
{
    arena_free(&((struct task *)task)->arena, block);
}

static rs_run begin_run(const struct answer *answer)
{
    rs_options options = RS_OPTIONS_INIT;

    options.algorithm = (rs_algorithm)answer->input->parameters.algorithm;
    options.cancelled = cancelled;
    options.allocate = allocate;
    options.release = release;
    options.user = answer->task;
    return rs_run_begin(&options);
}

static bool report_failure(struct task *task, const rs_run *run)
{
    static const enum fault_code codes[] = {
        [RS_INVALID] = FAULT_INVALID_PARAMETER, [RS_INFEASIBLE] = FAULT_INFEASIBLE,
        [RS_OVERFLOW] = FAULT_OVERFLOW,         [RS_TOO_LARGE] = FAULT_TOO_HARD,
        [RS_NO_MEMORY] = FAULT_OUT_OF_MEMORY,   [RS_CANCELLED] = FAULT_CANCELLED,
    };

    /* RS_NO_STEP + 1 is 0, which a place also takes for none. */
    return task_continues(task) &&
           task_fail(task, codes[run->status], AT_STEP(run->error.field, run->error.step), "%s",
                     run->error.message);
}

static void warn_about_result(const struct answer *answer)
{
    const rs_result *result = &answer->result;
    struct task *task = answer->task;

    if (result->unproven_because)
        task_warn(task, "no_guarantee", 1,
                  arena_printf(&task->arena,
                               "the bound of 4 is not proven when %s: use exact for the optimum",
                               result->unproven_because));
    if (result->overloaded_steps > 0)
        task_warn(task, "saturated", result->overloaded_steps,
                  arena_printf(&task->arena,
                               "cut %.6g load in %zu step%s, the first being step %zu, to what "
                               "max_servers carries",
                               result->cut_load, result->overloaded_steps,
                               plural(result->overloaded_steps), result->first_overloaded_step));
}

static int32_t *allocate_schedule(const struct answer *answer)
{
    return arena_alloc(&answer->task->arena, answer->problem.steps, sizeof(int32_t));
}

static bool solve_schedule(struct answer *answer, rs_run *run)
{
    answer->servers = allocate_schedule(answer);
    if (!answer->servers || !rs_solve_run(run, &answer->problem, answer->servers, &answer->result))
        return report_failure(answer->task, run);
    warn_about_result(answer);
    return true;
}

static bool solve_recommendation(struct answer *answer, rs_run *run)
{
    const struct parameters *given = &answer->input->parameters;
    const rs_advice *advice = &answer->advice;
    struct task *task = answer->task;
    rs_question question = {
        .policy = (rs_policy)given->policy,
        .timing = answer->timing,
        .current_servers = (int32_t)given->current_servers,
        .forecast = given->forecast.values,
        .forecast_steps = given->forecast.count,
    };

    if (answer->problem.steps == 0)
        return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD("load"),
                         "load is empty: give at least the present load");
    if (!rs_recommend(run, &answer->problem, &question, &answer->advice))
        return report_failure(task, run);
    if (advice->motive == RS_OVERLOADED)
        task_warn(task, "overloaded", 1,
                  "the present load is more than max_servers can carry: raise max_servers");
    return true;
}

static bool solve_backtest(struct answer *answer, rs_run *run)
{
    struct task *task = answer->task;

    for (size_t policy = 0; policy < RS_POLICY_COUNT; policy++)
        answer->outcomes[policy].servers = allocate_schedule(answer);
    if (!task_continues(task) ||
        !rs_backtest(run, &answer->problem, answer->timing, &answer->result, answer->outcomes))
        return report_failure(task, run);
    warn_about_result(answer);
    if (answer->timing.step_seconds == 0)
        task_warn(task, "step_assumed", 1,
                  arena_printf(&task->arena,
                               "the HPA took each step to be %d s, and adaptive learnt no daily "
                               "shape: set step_seconds",
                               RS_ASSUMED_STEP_SECONDS));
    return true;
}

static const struct procedure {
    bool (*solve)(struct answer *answer, rs_run *run);
    void (*write_json)(struct buffer *out, const struct answer *answer);
    void (*write_summary)(struct buffer *out, const struct answer *answer);
} procedures[] = {
    [SCHEDULE] = {solve_schedule, write_schedule_json, write_schedule_summary},
    [RECOMMEND] = {solve_recommendation, write_recommendation_json, write_recommendation_summary},
    [BACKTEST] = {solve_backtest, write_backtest_json, write_backtest_summary},
};

static void write_answer(const struct api_request *request, const struct answer *answer,
                         struct api_reply *reply)
{
    const struct parameters *given = &answer->input->parameters;

    if (request->for_a_person && !parameters_has(given, format)) {
        reply->content_type = "text/plain; charset=utf-8";
        procedures[request->operation].write_summary(&reply->body, answer);
    } else if (request->operation == SCHEDULE && given->format == FORMAT_CSV) {
        reply->content_type = "text/csv; charset=utf-8";
        reply->omits_warnings = true;
        write_schedule_csv(&reply->body, answer);
    } else {
        reply->content_type = "application/json";
        procedures[request->operation].write_json(&reply->body, answer);
    }
}

bool api_answer_input(struct task *task, const struct api_request *request,
                      const struct input *input, struct api_reply *reply)
{
    struct answer answer = {task, input,
                            .timing = {input->trace.step_seconds, input->parameters.boot_seconds}};
    rs_run run = begin_run(&answer);
    double started = clock_now();

    reply->body = (struct buffer){&task->arena};
    if (!input_to_problem(task, input, &answer.problem) ||
        !procedures[request->operation].solve(&answer, &run))
        return task_continues(task);

    double solved = clock_now();
    write_answer(request, &answer, reply);
    reply->recommended_servers = answer.advice.servers;
    reply->solve_seconds = solved - started;
    reply->write_seconds = clock_now() - solved;
    return task_continues(task);
}

bool api_answer(struct task *task, const struct api_request *request, struct api_reply *reply)
{
    double started = clock_now();
    struct input input;
    bool read = input_read(task, request, &input);

    /* A failed allocation has no fault of its own until task_continues gives it one. */
    *reply = (struct api_reply){.parse_seconds = clock_now() - started};
    arena_free(&task->arena, request->body_block);
    return task_continues(task) && read && api_answer_input(task, request, &input, reply);
}
