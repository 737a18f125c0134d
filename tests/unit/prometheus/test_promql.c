#include "prometheus/promql.h"
#include "suite.h"

static const struct {
    const char *query;
    double seconds;
    const char *selector;
} windows[] = {
    {"sum(rate(x[2m]))", 120, "x[2m]"},
    {"rate(x{path=\"a)[9h]\"}[1m30s]) # rate(y[1h])", 90, "x{path=\"a)[9h]\"}[1m30s]"},
    {"rate(x[1m]) + increase(y[5m]) / 300", 300, "y[5m]"},
    {"rate(x[5m] offset 1h)", 300, ""},
    {"rate(sum(x)[10m:30s])", 600, ""},
    {"sum(job:requests:rate5m)", 300, ""},
    {"max_over_time(x[5m])", 0, ""},
    {"error_rate", 0, ""},
    {"rate(x[", 0, ""},
};

START_TEST(the_longest_summing_window_is_found)
{
    struct promql_window found = promql_window(windows[_i].query);

    ck_assert_double_eq(found.seconds, windows[_i].seconds);
    ck_assert_uint_eq(text_length(found.selector), strlen(windows[_i].selector));
    ck_assert(!*windows[_i].selector || text_equals(found.selector, text_of(windows[_i].selector)));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_longest_summing_window_is_found, 0, ARRAY_LENGTH(windows));
}
