#include "online/fingerprint.h"

#include <string.h>

/* Several sums side by side hide the time that a multiplication takes. */
enum { SUMS = 4 };

/* For a given `word`, no two values of `sum` give the same result. So one change always shows. */
static uint64_t mix(uint64_t sum, uint64_t word)
{
    sum = (sum ^ word) * 0x9e3779b97f4a7c15;
    return sum ^ sum >> 29;
}

static uint64_t add(uint64_t fingerprint, const void *values, size_t count, size_t size)
{
    const char *at = values;
    size_t bytes = values ? count * size : 0;
    uint64_t sums[SUMS] = {0}, words[SUMS];

    for (; bytes >= sizeof words; bytes -= sizeof words, at += sizeof words) {
        memcpy(words, at, sizeof words);
        for (size_t i = 0; i < SUMS; i++)
            sums[i] = mix(sums[i], words[i]);
    }
    for (size_t i = 0; i < bytes; i++)
        fingerprint = mix(fingerprint, (unsigned char)at[i]);
    for (size_t i = 0; i < SUMS; i++)
        fingerprint = mix(fingerprint, sums[i]);
    return fingerprint;
}

uint64_t rs_fingerprint(const rs_scenario *scenario, const int32_t *coming_minimums, size_t steps)
{
    const rs_problem *problem = scenario->problem;
    const rs_history *history = scenario->history;
    const rs_events *events = scenario->events;
    uint64_t sum = mix((uint64_t)scenario->model->largest_fleet, scenario->is_served);

    sum = add(sum, problem->load, steps, sizeof(double));
    sum = add(sum, problem->min_servers.values, steps, sizeof(double));
    sum = add(sum, problem->max_servers.values, steps, sizeof(double));
    sum = add(sum, coming_minimums, steps, sizeof *coming_minimums);
    if (history) {
        sum = add(sum, history->ready_servers, steps, sizeof(double));
        sum = add(sum, history->servers.values, steps, sizeof(double));
    }
    if (events) {
        sum = add(sum, events->load_factors, steps + events->steps_ahead, sizeof(double));
        sum = add(sum, events->teaches_nothing, steps + events->steps_ahead, sizeof(bool));
    }
    return sum;
}
