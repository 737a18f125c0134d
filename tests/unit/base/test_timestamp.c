#include "base/timestamp.h"
#include "suite.h"

static const struct {
    const char *text, *meaning; /* NULL if it must be refused */
} times[] = {
    {"2026-05-04T10:00:00Z", "2026-05-04T10:00:00Z"},
    {"2026-05-04t10:00:00.123456z", "2026-05-04T10:00:00.123Z"},
    {"2026-05-04 12:30+02:30", "2026-05-04T10:00:00Z"},
    {"2026-05-04 05:00:00 -0500", "2026-05-04T10:00:00Z"},
    {"2026-05-04 10:00:00 +0000 UTC", "2026-05-04T10:00:00Z"},
    {"2026/5/4 10:00", "2026-05-04T10:00:00Z"},
    {"04.05.2026, 10:00", "2026-05-04T10:00:00Z"},
    {"Mon, 04 May 2026 10:00:00 GMT", "2026-05-04T10:00:00Z"},
    {"May 4th, 2026 12:05 am", "2026-05-04T00:05:00Z"},
    {"May 4, 2026 @ 10:00:00.000", "2026-05-04T10:00:00Z"},
    {"4-MAY-26 12:05\u202fPM", "2026-05-04T12:05:00Z"},
    {"2024-02-29", "2024-02-29T00:00:00Z"},
    {"1969-12-31T23:59:59.5Z", "1969-12-31T23:59:59.500Z"},
    {"2026-02-29", NULL},
    {"2026-13-01", NULL},
    {"2026-05-04 25:00", NULL},
    {"2026-05-04 13:00 pm", NULL},
    {"2026-05-04 10:00 CST", NULL},
    {"2026-05-04 10", NULL},
    {"1,200.50", NULL},
    {"", NULL},
};

START_TEST(reads_the_usual_spellings)
{
    char text[TIMESTAMP_SIZE];
    int64_t ms = 0;
    enum timestamp_form form = timestamp_parse(text_of(times[_i].text), DATE_ORDER_UNKNOWN, &ms);

    ck_assert_int_eq(form, times[_i].meaning ? TIMESTAMP_CERTAIN : NOT_A_TIMESTAMP);
    if (times[_i].meaning) {
        timestamp_write(text, ms);
        ck_assert_str_eq(text, times[_i].meaning);
    }
}
END_TEST

/* The writer's calendar is libc's, so this holds ours against it. */
START_TEST(reads_back_any_time)
{
    uint64_t random = 1;

    for (int round = 0; round < 200000; round++) {
        int64_t ms = (int64_t)random_between(&random, TIMESTAMP_MIN, TIMESTAMP_MAX), read = 0;
        char text[TIMESTAMP_SIZE];

        timestamp_write(text, ms);
        require(timestamp_parse(text_of(text), DAY_FIRST, &read) && read == ms, "%s", text);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, reads_the_usual_spellings, times);
    tcase_add_test(tests, reads_back_any_time);
}
