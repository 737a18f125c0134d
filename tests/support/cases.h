/* Random feasible problems that mix every parameter, and are rich in ties and edges. */
#ifndef TESTS_CASES_H
#define TESTS_CASES_H

#include <rightsize/problem.h>

typedef enum curve_family {
    FAMILY_LINEAR,
    FAMILY_CONVEX_POWER,
    FAMILY_CONVEX_TABLE,
    FAMILY_ANY_POWER,
    FAMILY_ANY_TABLE,
    FAMILY_COUNT
} curve_family;

typedef struct test_case {
    rs_problem problem;
    int32_t *servers; /* room for a schedule */
    double *numbers;
} test_case;

test_case case_random(uint64_t *random, curve_family family, size_t steps, int32_t fleet);
void case_free(test_case *test);

/* A daily and weekly wave with noise and bursts, between 0 and `peak`. The caller frees it. */
double *case_daily_load(uint64_t seed, size_t steps, size_t steps_per_day, double peak);

#endif
