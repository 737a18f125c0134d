/*
 * A whole request: gzip, encodings, tables, exports, parameters, the grid and the solvers. The
 * input is a letter for the operation, a query, a line break and the body.
 */
#include <math.h>

#include "call.h"
#include "fuzz.h"

enum { MOST_POLLS = 300 };

static int polls;

static void limit_work(struct task *task)
{
    if (++polls > MOST_POLLS)
        fault_set(&task->fault, FAULT_DEADLINE, NO_LOCATION, "enough");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* The first byte chooses the operation, from a on. A capital asks for a summary. */
    size_t operation_count = 1;
    struct budget budget = {.limit = 64 << 20, .lock = PTHREAD_MUTEX_INITIALIZER};
    struct task task = {.arena = {.budget = &budget},
                        .limits = {.body_bytes = 1 << 20, .steps = 2000, .nesting = 32},
                        .check_cancelled = limit_work};
    struct text body = fuzz_text(data, size), query = text_take(&body, '\n');
    struct argument arguments[256];
    struct api_reply reply;

    if (text_length(query) == 0 || text_length(query) > ARRAY_LENGTH(arguments))
        return 0;
    polls = 0;
    while (operations[operation_count])
        operation_count++;

    char *names = (char *)arena_copy(&task.arena, query.at + 1, text_length(query) - 1);
    struct api_request request = {.operation = operations[(data[0] - 1U) % 32 % operation_count],
                                  .arguments = arguments,
                                  .argument_count = split_query(names, arguments),
                                  .body = body};
    request.default_format = data[0] < 'a' ? reply_format_summary(request.operation) : NULL;
    bool answered = api_answer(&task, &request, &reply);

    fuzz_require(answered == (task.fault.code == FAULT_NONE));
    if (!answered) {
        arena_clear(&task.arena, NULL);
        reply = (struct api_reply){.body = {.arena = &task.arena},
                                   .format = reply_format_at(request.operation, 0)};
        problem_write(&reply.body, &task.fault);
    }
    if (strcmp(reply.format->content_type, "application/json") == 0) {
        json_t *parsed = json_loadb(reply.body.data, reply.body.length, 0, NULL);

        fuzz_require(parsed && !json_is_null(member_at(parsed, "cost.total")));
        json_decref(parsed);
    }
    arena_clear(&task.arena, NULL);
    budget_free_cached(&budget, INFINITY);
    return 0;
}
