/* Each test file defines add_tests(); suite.c has the main function that runs them. */
#ifndef TESTS_SUITE_H
#define TESTS_SUITE_H

#include <check.h>
#include <math.h>
#include <string.h>

#include "random.h"

void add_tests(TCase *tests);

/* Runs `test` once for each row of `table`, with the row's index in _i. */
#define add_table_test(tests, test, table) tcase_add_loop_test(tests, test, 0, COUNT_OF(table))

/* Like ck_assert_msg, but silent when it holds: Check logs every pass, which slows long loops. */
#define require(condition, ...) ((condition) ? (void)0 : (void)ck_abort_msg(__VA_ARGS__))

#define assert_contains(text, part) \
    require(strstr(text, part), "\"%s\" is not in: %.900s", part, text)

static inline bool nearly_equal(double a, double b)
{
    return fabs(a - b) <= 1e-9 * (1 + fabs(b));
}

#endif
