#include <float.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/number.h"
#include "solver/numeric.h"
#include "suite.h"

static const char *written(double value)
{
    static char text[NUMBER_SIZE + 1];

    *number_write(text, value) = '\0';
    return text;
}

static const struct {
    double value;
    const char *text;
} spellings[] = {
    {0, "0"},
    {-0.0, "0"},
    {0.1, "0.1"},
    {-20.5, "-20.5"},
    {0.1 + 0.2, "0.30000000000000004"},
    {1e-8, "0.00000001"},
    {100000000, "100000000"},
    {12345678.25, "12345678.25"},
    {0.0123456789012, "0.0123456789012"},
    {1e21, "1e+21"},
    {-DBL_MAX, "-1.7976931348623157e+308"},
};

START_TEST(writes_numbers_as_people_would)
{
    ck_assert_str_eq(written(spellings[_i].value), spellings[_i].text);
}
END_TEST

START_TEST(every_double_reads_back_the_same)
{
    uint64_t random = 1;

    for (int round = 0; round < 400000; round++) {
        double near_ten = nextafter(pow(10, random_int(&random, -3, 16)), round % 8 < 4 ? 0 : 1e99);
        double candidates[] = {rs_from_bits(random_bits(&random)), near_ten,
                               pow(10, random_between(&random, -3, 16)),
                               random_int(&random, 0, 99999999) / 1000.0};
        double value = candidates[round % 4];

        require(!isfinite(value) || strtod(written(value), NULL) == value, "%a", value);
    }
}
END_TEST

/* Halfway between two doubles is where a reader that rounds twice goes wrong. */
START_TEST(reads_the_same_bits_as_strtod)
{
    uint64_t random = 2;

    for (int round = 0; round < 1000000; round++) {
        double base = pow(10, random_between(&random, -3, 17)), value = NAN;
        long double halfway = ((long double)base + nextafter(base, INFINITY)) / 2;
        char text[64] = "";
        int length = snprintf(text, sizeof text, "%.*Lg", random_int(&random, 1, 21), halfway);

        require(number_scan_list((struct text){text, text + length}, &value, 1) &&
                    rs_bits_of(value) == rs_bits_of(strtod(text, NULL)),
                "%s", text);
    }
}
END_TEST

START_TEST(writes_counts_as_printf_does)
{
    size_t count = _i ? 20000 : 50;
    int32_t *counts = calloc(count, sizeof *counts);
    uint64_t random = 3;

    for (size_t i = 0; i < count; i++)
        counts[i] = random_int(&random, 0, 1000000000) >> random_int(&random, 0, 30);

    char *text = malloc(number_counts_size(counts, count)), *at = text, expected[16];
    stpcpy(number_write_counts(text, counts, count), ",");
    for (size_t i = 0; i < count; i++, at += strlen(expected)) {
        snprintf(expected, sizeof expected, "%d,", counts[i]);
        require(strncmp(at, expected, strlen(expected)) == 0, "count %zu", i);
    }
    ck_assert_str_eq(at, "");
    free(text);
    free(counts);
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, writes_numbers_as_people_would, spellings);
    tcase_add_test(tests, every_double_reads_back_the_same);
    tcase_add_test(tests, reads_the_same_bits_as_strtod);
    tcase_add_loop_test(tests, writes_counts_as_printf_does, 0, 2);
}
