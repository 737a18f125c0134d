/* The check on every reply. Each operation is solved, then corrupted, and then checked. */
#include <stdio.h>

#include "api/operations/backtest.h"
#include "api/operations/mix.h"
#include "api/operations/plan.h"
#include "call.h"
#include "suite.h"

#define SCHEDULE ((struct optimum *)answer->result)
#define REPLAYS (&((struct backtest *)answer->result)->replays)
#define TIMETABLE (&((struct plan_answer *)answer->result)->plan.course.timetable)
#define MIX (&((struct mix_answer *)answer->result)->mix)

#define LOAD "load=1,3,0.5,0,2.5,0&power_up_cost=0.5&max_servers=6&"
#define DAYS "load=2,9,2,9,2,9,2,9&start=2026-05-04&step_seconds=12h&max_servers=20&"
#define TYPES                                                                                     \
    "load=3,5&step_seconds=1h&server_types=name,server_capacity,server_price,power_up_cost\na,2," \
    "1,1"

enum corruption { FEWER, MORE, FAR_MORE, DEARER, MORE_STARTS, OTHER_TOTAL, NOT_A_NUMBER };

static const struct row {
    const struct operation *operation;
    const char *query;
    enum corruption corruption;
    const char *flaw;
} rows[] = {
    {&schedule_operation, LOAD, FEWER, "is below the need"},
    {&schedule_operation, LOAD, MORE, "other power-ups"},
    {&schedule_operation, LOAD, FAR_MORE, "above max_servers"},
    {&schedule_operation, LOAD, DEARER, "another operating cost"},
    {&schedule_operation, LOAD, MORE_STARTS, "other power-ups"},
    {&schedule_operation, LOAD, OTHER_TOTAL, "not the sum"},
    {&schedule_operation, LOAD, NOT_A_NUMBER, "not the sum"},
    {&schedule_operation, LOAD "min_servers=5", FEWER, "breaks a bound or a rule"},
    {&schedule_operation, LOAD "spare_servers=1", FEWER, "breaks a bound or a rule"},
    {&schedule_operation, LOAD "server_multiple=2", MORE, "breaks a bound or a rule"},
    {&schedule_operation, LOAD "max_scale_up=1", MORE, "changes faster"},
    {&schedule_operation, LOAD "server_capacity=0.1&on_overload=saturate", FEWER, "below the need"},
    {&schedule_operation, LOAD "step_seconds=1h&server_price=1&committed_price=0.3", DEARER,
     "another operating cost"},
    {&recommend_operation, "load=4&power_up_cost=1&max_servers=6", FEWER, "below the need"},
    {&recommend_operation, LOAD "current_servers=0&max_scale_up=0", MORE, "a bound or a rule"},
    {&backtest_operation, LOAD, FEWER, "adaptive is below the need"},
    {&backtest_operation, LOAD "step_seconds=60&boot_seconds=90", DEARER, "another operating cost"},
    {&plan_operation, DAYS, FAR_MORE, "above max_servers"},
    {&plan_operation, DAYS "server_multiple=2", MORE, "a bound or a rule"},
    {&mix_operation, TYPES, FEWER, "power-ups"},
    {&mix_operation, TYPES, OTHER_TOTAL, "its types or its bound contradict"},
};

static const struct row *row;

static int32_t *count_of(struct answer *answer)
{
    if (row->operation == &recommend_operation)
        return &((rs_recommendation *)answer->result)->servers;
    if (row->operation == &backtest_operation)
        return &REPLAYS->servers[RS_ADAPTIVE][1];
    if (row->operation == &plan_operation)
        return &TIMETABLE->changes[0].servers;
    return row->operation == &mix_operation ? &MIX->servers[1] : &SCHEDULE->servers[1];
}

static rs_cost *cost_of(struct answer *answer)
{
    if (row->operation == &backtest_operation)
        return &REPLAYS->outcomes[RS_ADAPTIVE].cost;
    return row->operation == &mix_operation ? &MIX->cost : &SCHEDULE->result.cost;
}

static bool corrupt_and_audit(struct answer *answer)
{
    static const int32_t changes[] = {[FEWER] = -1, [MORE] = 1, [FAR_MORE] = 100};

    if (row->corruption <= FAR_MORE) {
        *count_of(answer) += changes[row->corruption];
    } else {
        rs_cost *cost = cost_of(answer);

        cost->operating += row->corruption == DEARER ? 0.001 : 0;
        cost->power_ups += row->corruption == MORE_STARTS;
        cost->total += row->corruption == OTHER_TOTAL ? 0.001 : 0;
        cost->total = row->corruption == NOT_A_NUMBER ? NAN : cost->total;
    }
    return row->operation->audit(answer);
}

/* Formats belong to the real operation, so this one has to bring its own. */
static void write_nothing(struct buffer *out, const struct answer *answer)
{
    (void)out;
    (void)answer;
    ck_abort_msg("a corrupted result was written");
}

START_TEST(a_corrupted_result_is_never_written)
{
    struct operation corrupting = *rows[_i].operation;
    struct task task = {.limits = TEST_LIMITS};
    struct argument arguments[16];
    char query[256];
    struct api_reply reply;

    row = &rows[_i];
    require(call(row->operation, row->query, "")->fault.code == FAULT_NONE,
            "it must be right as it is");
    corrupting.audit = corrupt_and_audit;
    snprintf(query, sizeof query, "%s", row->query);

    struct api_request request = {.operation = &corrupting,
                                  .arguments = arguments,
                                  .argument_count = split_query(query, arguments),
                                  .body = text_of(""),
                                  .default_format = &(struct reply_format){.write = write_nothing}};
    ck_assert(!api_answer(&task, &request, &reply));
    ck_assert_int_eq(task.fault.code, FAULT_WRONG_RESULT);
    assert_contains(task.fault.detail, row->flaw);
    arena_clear(&task.arena, NULL);
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, a_corrupted_result_is_never_written, rows);
}
