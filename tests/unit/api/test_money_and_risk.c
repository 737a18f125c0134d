#include "base/units.h"
#include "readings.h"
#include "suite.h"

#define HOURS "{\"load\":[2,2,0,2],\"step_seconds\":3600,\"server_price\":0.1,\"boot_seconds\":360}"
#define STEP_UP \
    "{\"load\":[4,4,4,40,40,40],\"step_seconds\":60,\"boot_seconds\":60,\"server_price\":60}"

/* clang-format off */
static const struct {
    const struct operation *operation;
    const char *query, *body, *path;
    double value;
} figures[] = {
    {&schedule_operation, "", HOURS, "cost.total", 0.64},
    {&schedule_operation, "", HOURS, "cost.per_month", 0.64 / 4 * 730},
    {&schedule_operation, "", HOURS, "server_hours", 6},
    {&schedule_operation, "", HOURS, "baselines.static.cost_per_month", 0.82 / 4 * 730},
    {&schedule_operation, "boot_seconds=6m&step_seconds=1h", HOURS, "cost.total", 0.64},
    {&schedule_operation, "price=2", HOURS, "cost.total", 1.28},
    {&schedule_operation, "price=1,1,5,1", HOURS, "cost.power_up", 4 * 0.01 * 2},
    {&schedule_operation, "power_up_cost=1", HOURS, "cost.total", 2.8},
    {&schedule_operation, "max_utilization=50%", HOURS, "server_hours", 12},
    {&schedule_operation, "boot_seconds=30&step_seconds=60&cost_curve=4,9", "[1]", "cost.power_up", 2},
    {&backtest_operation, "", HOURS, "optimal.cost", 0.64},
    /* The replay pays for 36 servers while they boot, and for nothing else. */
    {&backtest_operation, "", STEP_UP, "policies.lazy.cost", 132},
    {&backtest_operation, "", STEP_UP, "policies.lazy.server_hours", 132.0 / 60},
    {&backtest_operation, "", STEP_UP, "policies.lazy.cost_per_month", 132.0 / 6 * 60 * 730},
    {&backtest_operation, "", STEP_UP, "policies.lazy.unserved_load", 36.0 / 132},
    {&backtest_operation, "power_up_cost=1", STEP_UP, "policies.static.cost", 240 + 40},
    {&backtest_operation, "observed_servers=5,5,30,30,50,50", STEP_UP, "policies.observed.cost", 170},
    {&backtest_operation, "observed_servers=5,5,30,30,50,50", STEP_UP, "policies.observed.unserved_load", 20.0 / 132},
    {&backtest_operation, "hpa_min_servers=45", STEP_UP, "policies.hpa.cost", 270},
    {&backtest_operation, "load=9,0,0,0&hpa_utilization=50%&hpa_window_seconds=0", STEP_UP, "policies.hpa.cost", 21},
    {&backtest_operation, "max_unserved=5%", STEP_UP, "policies.static_tuned.settings.servers", 38},
    {&recommend_operation, "max_unserved=1%&max_servers=99&load=9,9,9,9,9,9,9,9,9,9,9,9,9", STEP_UP, "expected_load", 9},
    {&recommend_operation, "max_unserved=1%&max_servers=99&load=9&forecast=50", STEP_UP, "servers", 50},
    {&recommend_operation, "max_unserved=1%&max_servers=99&load=9&max_utilization=10%", STEP_UP, "servers", 90},
};

static const struct {
    const struct operation *operation;
    const char *query, *body, *part;
    bool present;
} texts[] = {
    {&schedule_operation, "power_up_cost=1", "[1]", "month", false},
    {&backtest_operation, "", STEP_UP, "\"unserved\",\"count\":1,\"detail\":\"adaptive dropped 27.3% of the load: set max_unserved", true},
    {&backtest_operation, "", STEP_UP, "_tuned", false},
    {&backtest_operation, "include_unserved=true", STEP_UP, "\"unserved\":[0,0,0,36,0,0]", true},
    {&backtest_operation, "max_unserved=1%", STEP_UP, "sudden rises far above all earlier load", true},
    {&backtest_operation, "max_unserved=50%", STEP_UP, "\"code\":\"unserved\"", false},
    {&backtest_operation, "max_unserved=50%", STEP_UP, "hpa_cheaper", true},
    {&backtest_operation, "max_unserved=1%", STEP_UP, "target_unreachable", false},
    {&backtest_operation, "max_unserved=1%&max_servers=30", STEP_UP, "target_unreachable", true},
    {&backtest_operation, "max_unserved=0&frontier=true&load=", STEP_UP, "\"frontier\":{\"adaptive\":[{\"cost\":0,", true},
    {&backtest_operation, "", STEP_UP, "long_steps", false},
    {&backtest_operation, "", HOURS, "a step is 60 min but a boot only 6 min", true},
    {&recommend_operation, "max_unserved=1%&max_servers=30", STEP_UP, "target_unreachable", true},
    {&recommend_operation, "max_unserved=1%&max_servers=99&load=9", STEP_UP, "Scale up to 18 servers: the present load needs 9, and the history is too short", true},
};

static const struct refusal refusals[] = {
    {"idle_cost=1", HOURS, FAULT_CONFLICTING_PARAMETERS, "server_price and idle_cost", "server_price"},
    {"cost_per=hour", HOURS, FAULT_CONFLICTING_PARAMETERS, "server_price and cost_per", "server_price"},
    {"server_price=1&power_up_cost=1", "[1]", FAULT_MISSING_PARAMETER, "server_price needs the length", "step_seconds"},
    {"server_price=1&step_seconds=60", "[1]", FAULT_MISSING_PARAMETER, "to start: set boot_seconds", "boot_seconds"},
    {"idle_cost=1&step_seconds=60", "[1]", FAULT_MISSING_PARAMETER, "or set boot_seconds", "power_up_cost"},
    {"algorithm=approx", HOURS, FAULT_MISSING_PARAMETER, "approx counts up to it", "max_servers"},
    {"price=1,1,-1,1", HOURS, FAULT_MISSING_PARAMETER, "negative price", "max_servers"},
    {"idle_cost=0&peak_cost=1&cost_exponent=2&power_up_cost=0", "[5]", FAULT_MISSING_PARAMETER, "always cheaper", "max_servers"},
    {"boot_seconds=5M", HOURS, FAULT_INVALID_PARAMETER, "such as 90s, 5m or 2h", "boot_seconds"},
    {"max_unserved=1", HOURS, FAULT_INVALID_PARAMETER, "written with %", "max_unserved"},
    {"observed_servers=1,2", HOURS, FAULT_INVALID_PARAMETER, "2 values but load has 4", "observed_servers"},
};

static const struct {
    bool (*parse)(struct text, double *);
    const char *text;
    double value; /* NaN if it is refused */
} quantities[] = {
    {parse_duration, "90", 90},     {parse_duration, "90s", 90},      {parse_duration, "5 min", 300},
    {parse_duration, "1.5h", 5400}, {parse_duration, "1h30m", 5400},  {parse_duration, "14d", 1209600},
    {parse_duration, "250ms", 0.25}, {parse_duration, "m", NAN},      {parse_duration, "1h30", NAN},
    {parse_duration, "1mo", NAN},   {parse_duration, "-5m", NAN},     {parse_duration, "", NAN},
    {parse_share, "70%", 0.7},      {parse_share, "0.7 %", 0.007},    {parse_share, "0.7", 0.7},
    {parse_share, "%", NAN},        {parse_share, "1%%", NAN},        {parse_share, "0,5%", NAN},
};
/* clang-format on */

START_TEST(gives_the_right_figure)
{
    const struct outcome *outcome =
        call(figures[_i].operation, figures[_i].query, figures[_i].body);
    const json_t *figure = member_at(outcome->json, figures[_i].path);

    require(json_is_number(figure) && nearly_equal(json_number_value(figure), figures[_i].value),
            "%s", outcome->text);
}
END_TEST

START_TEST(says_so_only_when_it_is_true)
{
    const struct outcome *outcome = call(texts[_i].operation, texts[_i].query, texts[_i].body);

    require(outcome->fault.code == FAULT_NONE &&
                (strstr(outcome->text, texts[_i].part) != NULL) == texts[_i].present,
            "%s", outcome->text);
}
END_TEST

START_TEST(says_what_to_change)
{
    assert_refusal(&backtest_operation, "", &refusals[_i]);
}
END_TEST

START_TEST(a_recommendation_needs_a_cap_and_the_right_policy)
{
    assert_contains(call(&recommend_operation, "", HOURS)->text, "max_servers is required");
    assert_contains(
        call(&recommend_operation, "max_servers=9&policy=lazy&max_unserved=1%", HOURS)->text,
        "conflicting_parameters");
}
END_TEST

START_TEST(a_reason_says_what_is_expected)
{
    const char *query =
        "max_servers=99&max_unserved=1%&step_seconds=1m&boot_seconds=1m&load="
        "5,5,9,5,5,9,5,5,9,5,5,9,5,5,9,5,5,9,5,5,9,5,5,9,5,5,9,5,5,9,5,5,9,5,5,9,5,5";
    const char *reply = call(&recommend_operation, query, "")->text;

    assert_contains(reply, " servers: the present load needs 5. A load of about 8.");
    assert_contains(reply, "is expected within the 60 s boot, and they carry up to ");
    assert_contains(reply, ", the cheapest margin for dropping at most 1% of the load.");
}
END_TEST

START_TEST(reads_units)
{
    double value = NAN;
    bool read = quantities[_i].parse(text_of(quantities[_i].text), &value);

    ck_assert(read ? value == quantities[_i].value : isnan(quantities[_i].value));
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, gives_the_right_figure, figures);
    add_table_test(tests, says_so_only_when_it_is_true, texts);
    add_table_test(tests, says_what_to_change, refusals);
    tcase_add_test(tests, a_recommendation_needs_a_cap_and_the_right_policy);
    tcase_add_test(tests, a_reason_says_what_is_expected);
    add_table_test(tests, reads_units, quantities);
}
