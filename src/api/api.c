#include "api/api.h"

#include <assert.h>

#include "api/operations/phrases.h"
#include "api/request/read.h"
#include "base/clock.h"

#define ADDRESS_OF_OPERATION(name) &name##_operation,

const struct operation *const operations[] = {OPERATIONS(ADDRESS_OF_OPERATION) NULL};

static const struct reply_format *choose_format(struct task *task,
                                                const struct api_request *request,
                                                const struct parameters *parameters)
{
    if (parameters->format)
        return reply_format_find(task, request->operation, parameters->format);
    return request->default_format ? request->default_format
                                   : reply_format_at(request->operation, 0);
}

/* A format with no place for the source still says so if that was more than one thing. */
static void warn_if_combined(struct task *task, const struct trace_source *source)
{
    size_t count = source ? max_size(source->columns.count, source->series.count) : 0;

    if (count > 1)
        task_warn(
            task, "combined", count,
            arena_printf(&task->arena, "the load is from %s", phrase_source(&task->arena, source)));
}

static bool solve_and_write(struct task *task, const struct api_request *request,
                            const struct input *input, struct api_reply *reply)
{
    const struct operation *operation = request->operation;
    struct answer answer = {.task = task,
                            .operation = operation,
                            .input = input,
                            .result = arena_alloc(&task->arena, 1, operation->result_size)};
    double started = clock_now();

    reply->body = (struct buffer){.arena = &task->arena};
    reply->format = choose_format(task, request, &input->parameters);
    if (!reply->format || !answer.result)
        return false;
    reply->result = memset(answer.result, 0, operation->result_size);
    if (!task_check_memory(task, input->trace.steps * operation->bytes_a_step) ||
        !operation->solve(&answer) || !operation->audit(&answer))
        return false;

    double solved = clock_now();
    if (reply->format->omits_warnings)
        warn_if_combined(task, input->trace.source);
    reply->format->write(&reply->body, &answer);
    reply->solve_seconds = solved - started;
    reply->write_seconds = clock_now() - solved;
    return task_ok(task);
}

static bool finish(struct task *task, bool answered)
{
    task_record_failure(task);
    assert(answered == task_ok(task));
    return answered;
}

bool api_answer_input(struct task *task, const struct api_request *request,
                      const struct input *input, struct api_reply *reply)
{
    return finish(task, solve_and_write(task, request, input, reply));
}

bool api_answer(struct task *task, const struct api_request *request, struct api_reply *reply)
{
    double started = clock_now();
    struct input input;
    bool read = input_read(task, request, &input);

    *reply = (struct api_reply){.parse_seconds = clock_now() - started};
    arena_free(&task->arena, request->body_block);
    return finish(task, read && task_poll(task) && solve_and_write(task, request, &input, reply));
}
