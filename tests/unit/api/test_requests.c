#include "readings.h"
#include "suite.h"

#define FLEET "\"max_servers\":4,\"power_up_cost\":2.5"
#define WITH(members) "{\"load\":[1,3]," FLEET "," members "}"
#define EXAMPLE "{\"load\":[1,3,0.5,0,2.5,0]," FLEET "}"

/* clang-format off */
static const struct refusal refusals[] = {
    {"", "", FAULT_UNREADABLE_BODY, "empty"},
    {"", "{\"load\":[1,\n2],\n}", FAULT_BAD_JSON, "line 3, column 1", NULL, 3},
    {"", "{\"load\":[1,2,]}", FAULT_BAD_JSON, "column 14", NULL, 1},
    {"", "// note\n" EXAMPLE, FAULT_BAD_JSON, "line 1", NULL, 1},
    {"", WITH("\"caf\xe9\":1"), FAULT_BAD_JSON, "0xe9", NULL, 1},
    {"", "{\"load\":[NaN]}", FAULT_BAD_JSON, "NaN", NULL, 1},
    {"", "{\"a\":[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", FAULT_BAD_JSON, "deeper than 32"},
    {"", "\x1f\x8b broken", FAULT_UNREADABLE_BODY, "gzip"},
    {"", "{" FLEET "}", FAULT_MISSING_PARAMETER, "load is required", "load"},
    {"", "{\"load\":[1],\"max_servers\":4}", FAULT_MISSING_PARAMETER, "required", "power_up_cost"},
    {"", WITH("\"max_utilisation\":1"), FAULT_UNKNOWN_PARAMETER, "mean max_utilization?", "max_utilisation"},
    {"capacity=1", EXAMPLE, FAULT_UNKNOWN_PARAMETER, "mean server_capacity?", "capacity"},
    {"headroom=0.2", EXAMPLE, FAULT_UNKNOWN_PARAMETER, "known name: leave it out", "headroom"},
    {"x=1", EXAMPLE, FAULT_UNKNOWN_PARAMETER, "known name: leave it out", "x"},
    {"lod=1", EXAMPLE, FAULT_UNKNOWN_PARAMETER, "mean load?", "lod"},
    {"format=xml", EXAMPLE, FAULT_INVALID_PARAMETER, "json, csv, changes or text", "format"},
    {"load=1,5,2,9,0", EXAMPLE, FAULT_INFEASIBLE, "step 1 needs 5 servers but max_servers is 4, and the peak, at step 3, needs 9:", "max_servers"},
    {"forecast=1", EXAMPLE, FAULT_UNKNOWN_PARAMETER, "recommendation", "forecast"},
    {"", WITH("\"max_servers\":5"), FAULT_REPEATED_PARAMETER, "once", "max_servers", 1},
    {"price=1&price=2", EXAMPLE, FAULT_REPEATED_PARAMETER, "once", "price"},
    {"", "{\"load\":[1,\"2\"]," FLEET "}", FAULT_INVALID_PARAMETER, "load[1] is a string", "load"},
    {"", "{\"load\":[1,null]," FLEET "}", FAULT_INVALID_PARAMETER, "load[1] is null", "load"},
    {"", "{\"load\":3," FLEET "}", FAULT_INVALID_PARAMETER, "must be an array", "load"},
    {"", "{\"load\":[1,-2]," FLEET "}", FAULT_INVALID_PARAMETER, "-2 at step 1", "load"},
    {"", WITH("\"idle_cost\":\"1\""), FAULT_INVALID_PARAMETER, "is a string", "idle_cost"},
    {"", WITH("\"min_servers\":[0,1.5]"), FAULT_INVALID_PARAMETER, "min_servers[1] is 1.5", "min_servers"},
    {"", WITH("\"price\":[1,2,3]"), FAULT_INVALID_PARAMETER, "3 values but load has 2", "price"},
    {"", WITH("\"price\":[]"), FAULT_INVALID_PARAMETER, "0 values but load has 2", "price"},
    {"", WITH("\"cost_curve\":[1]"), FAULT_INVALID_PARAMETER, "from 2 to", "cost_curve"},
    {"algorithm=fast", EXAMPLE, FAULT_INVALID_PARAMETER, "exact or approx", "algorithm"},
    {"max_servers=1e10", EXAMPLE, FAULT_INVALID_PARAMETER, "0 to 1000000000", "max_servers"},
    {"max_utilization=80", EXAMPLE, FAULT_INVALID_PARAMETER, "at most 1", "max_utilization"},
    {"idle_cost=0x10", EXAMPLE, FAULT_INVALID_PARAMETER, "'0x10'", "idle_cost"},
    {"idle_cost=nan", EXAMPLE, FAULT_INVALID_PARAMETER, "'nan'", "idle_cost"},
    {"start=yesterday", EXAMPLE, FAULT_INVALID_PARAMETER, "RFC 3339", "start"},
    {"cost_curve=1,2&peak_cost=3", EXAMPLE, FAULT_CONFLICTING_PARAMETERS, "peak_cost", "cost_curve"},
    {"column=a", EXAMPLE, FAULT_CONFLICTING_PARAMETERS, "load array", "column"},
    {"cost_per=hour", EXAMPLE, FAULT_MISSING_PARAMETER, "set step_seconds", "step_seconds"},
    {"boot_seconds=60", EXAMPLE, FAULT_MISSING_PARAMETER, "set step_seconds", "step_seconds"},
    {"max_servers=2", EXAMPLE, FAULT_INFEASIBLE, "step 1 needs 3 servers but max_servers is 2", "max_servers"},
    {"min_servers=5", EXAMPLE, FAULT_INFEASIBLE, "min_servers is 5", "min_servers"},
    {"", "{\"load\":[1e999]}", FAULT_OVERFLOW, "larger unit", NULL, 1},
    {"price=1e308", EXAMPLE, FAULT_OVERFLOW, "overflows", "price"},
    {"server_capacity=1e-320", EXAMPLE, FAULT_OVERFLOW, "server_capacity", "load"},
    {"start=9999-12-31T00:00:00Z&step_seconds=86400", EXAMPLE, FAULT_OVERFLOW, "9999", "start"},
};

#define DATED "start=2026-05-14T10:00:00Z&step_seconds=60"
#define HISTORY "{\"load\":[4,9,5],\"max_servers\":20,\"power_up_cost\":6}"

static const struct {
    const struct operation *operation;
    const char *query, *body, *part;
} answers[] = {
    {&schedule_operation, "", EXAMPLE, "\"guarantee\":1,\"servers\":[1,3,3,3,3,0],\"cost\":{\"total\":20.5,\"operating\":13,\"power_up\":7.5}"},
    {&schedule_operation, "", "{\"load\":[]," FLEET "}", "\"servers\":[],\"cost\":{\"total\":0,"},
    {&schedule_operation, "power_up_cost=0", EXAMPLE, "\"servers\":[1,3,1,0,3,0]"},
    {&schedule_operation, "load=1,2&max_servers=2,2&power_up_cost=1", "", "\"servers\":[1,2]"},
    {&schedule_operation, "algorithm=approx", EXAMPLE, "\"guarantee\":4,\"servers\":[1,4,4,4,4,0]"},
    {&schedule_operation, "algorithm=approx&initial_servers=1", EXAMPLE, "\"guarantee\":null"},
    {&schedule_operation, "algorithm=approx&price=-1", EXAMPLE, "not proven when a price is negative"},
    {&schedule_operation, "cost_per=hour&step_seconds=1800", EXAMPLE, "\"operating\":6.5"},
    {&schedule_operation, "max_servers=2&on_overload=saturate", EXAMPLE, "\"overload\":{\"steps\":2,\"first_step\":1,\"cut_load\":1.5}"},
    {&schedule_operation, "max_servers=1,3,2,2,3,3", EXAMPLE, "\"static\":{\"cost\":24,"},
    {&schedule_operation, DATED, EXAMPLE, "\"start\":\"2026-05-14T10:00:00Z\",\"step_seconds\":60"},
    {&schedule_operation, "format=csv", EXAMPLE, "time,load,servers,utilization\n0,1,1,1\n1,3,3,1\n2,0.5,3,0.166667\n"},
    {&schedule_operation, "format=csv&" DATED, EXAMPLE, "\n2026-05-14T10:05:00Z,0,0,0\n"},
    {&schedule_operation, "format=changes", EXAMPLE, "\"changes\":[{\"step\":0,\"servers\":1},{\"step\":1,\"servers\":3},{\"step\":5,\"servers\":0}]"},
    {&schedule_operation, "format=changes&boot_seconds=90&" DATED, EXAMPLE, "\"servers\":3,\"ask_step\":-1,\"ask_time\":\"2026-05-14T09:59:30Z\"},{\"step\":5,\"time\":\"2026-05-14T10:05:00Z\",\"servers\":0}"},
    {&recommend_operation, "load=2.5", HISTORY, "\"servers\":3,\"reason\":\"Scale up to 3 servers: the present load needs 3.\""},
    {&recommend_operation, "policy=lazy&current_servers=7", HISTORY, "Keep 7 servers"},
    {&recommend_operation, "policy=lazy&current_servers=15", HISTORY, "Scale down to 9 servers"},
    {&recommend_operation, "current_servers=0", HISTORY, "Scale up to 5 servers"},
    {&recommend_operation, "min_servers=12", HISTORY, "Keep 12 servers: the present load needs 5, but min_servers"},
    {&recommend_operation, "max_servers=3&delay_cost=1", HISTORY, "\"code\":\"overloaded\""},
    {&recommend_operation, "max_servers=3", HISTORY, "{\"servers\":3,"},
    {&recommend_operation, "step_seconds=60&boot_seconds=120&forecast=6,14,19", HISTORY, "Scale up to 14 servers: the present load needs 5, and more is expected"},
    {&recommend_operation, "current_servers=15&forecast=1,1,12", HISTORY, "Scale down to 12 servers: the present load needs 5, and the forecast"},
    {&recommend_operation, "load=5&peak_cost=5&cost_exponent=2&power_up_cost=0", HISTORY, "10 servers: the present load needs 5, but running more"},
    {&backtest_operation, "", HISTORY, "\"code\":\"step_assumed\""},
    {&backtest_operation, "load=", HISTORY, "\"hpa\":{\"cost\":0,\"power_ups\":0,\"ratio\":1,\"unserved_load\":0,"},
};
/* clang-format on */

START_TEST(says_what_to_change)
{
    assert_refusal(&schedule_operation, "", &refusals[_i]);
}
END_TEST

START_TEST(answers_as_documented)
{
    assert_contains(call(answers[_i].operation, answers[_i].query, answers[_i].body)->text,
                    answers[_i].part);
}
END_TEST

START_TEST(a_problem_names_its_step)
{
    assert_contains(call(&schedule_operation, "max_servers=2", EXAMPLE)->text,
                    "\"field\":\"max_servers\",\"step\":1}");
    assert_contains(call(&recommend_operation, "forecast=1,-1", HISTORY)->text,
                    "\"field\":\"forecast\",\"step\":1}");
    assert_contains(call(&recommend_operation, "load=", HISTORY)->text,
                    "at least the present load");
}
END_TEST

START_TEST(a_problem_lists_the_values_that_would_do)
{
    static const char *const cases[][3] = {
        {"", "t,a,\"b', 'c\"\n0,1,2\n60,1,2\n", "\"column\",\"choices\":[\"a\",\"b', 'c\"]}"},
        {"", "t,host,v\n0,a,1\n0,b,2\n", "\"series\",\"choices\":[\"a\",\"b\"]}"},
        {"", "load\n850\n1.200\n", "\"line\":3,\"choices\":[\"point\",\"comma\"]}"},
        {"combine=all", EXAMPLE, "\"combine\",\"choices\":[\"sum\",\"max\"]}"},
    };

    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_contains(call(&schedule_operation, cases[i][0], cases[i][1])->text, cases[i][2]);
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, says_what_to_change, refusals);
    add_table_test(tests, answers_as_documented, answers);
    tcase_add_test(tests, a_problem_lists_the_values_that_would_do);
    tcase_add_test(tests, a_problem_names_its_step);
}
