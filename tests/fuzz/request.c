/*
 * A whole request: gzip, encodings, tables, exports, parameters, the grid and the solvers. The
 * input is a letter for the operation, a query, a line break and the body.
 */
#include "call.h"
#include "fuzz.h"

enum { MOST_POLLS = 300 };

static int polls;

static void limit_work(struct task *task)
{
    if (++polls > MOST_POLLS)
        fault_set(&task->fault, FAULT_DEADLINE, NOWHERE, "enough");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const enum operation operations[] = {BACKTEST, SCHEDULE, RECOMMEND,
                                                SCHEDULE}; /* d a b c */
    struct budget budget = {64 << 20, PTHREAD_MUTEX_INITIALIZER};
    struct task task = {{&budget}, {1 << 20, 2000, 32}, .check = limit_work};
    struct text body = fuzz_text(data, size), query = text_take(&body, '\n');
    struct argument arguments[256];
    struct api_reply reply;

    if (text_length(query) == 0 || text_length(query) > LENGTH_OF(arguments))
        return 0;
    polls = 0;

    char *names = (char *)arena_copy(&task.arena, query.at + 1, text_length(query) - 1);
    struct api_request request = {operations[data[0] % 4], arguments, split_query(names, arguments),
                                  body, .for_a_person = data[0] % 4 == 3};
    bool answered = api_answer(&task, &request, &reply);

    fuzz_require(answered == (task.fault.code == FAULT_NONE));
    if (!answered) {
        arena_clear(&task.arena, NULL);
        reply = (struct api_reply){{&task.arena}, "application/json"};
        api_write_problem(&reply.body, &task.fault);
    }
    if (strcmp(reply.content_type, "application/json") == 0) {
        json_t *parsed = json_loadb(reply.body.data, reply.body.length, 0, NULL);

        fuzz_require(parsed && !json_is_null(member_at(parsed, "cost.total")));
        json_decref(parsed);
    }
    arena_clear(&task.arena, NULL);
    budget_release_spares(&budget, INFINITY);
    return 0;
}
