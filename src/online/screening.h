/*
 * Simulates many HPA settings at once, one in each lane of a vector. It works in single precision,
 * so its results only choose the settings that are worth an exact simulation.
 */
#ifndef RS_ONLINE_SCREENING_H
#define RS_ONLINE_SCREENING_H

#include "online/hpa.h"

typedef struct rs_hpa_trial {
    rs_hpa_settings settings;
    rs_minimums *minimums; /* optional */
    rs_outcome outcome;    /* screening sets only the settings and the two totals */
} rs_hpa_trial;

/* It takes linear costs, no limit on the rate, and short steps that are whole numbers of syncs. */
bool rs_hpa_can_screen(const rs_scenario *scenario, const rs_hpa_limits *limits);

/* Done `roughly`, the HPA acts about once a minute, which takes a quarter of the time. */
bool rs_hpa_screen(rs_run *run, const rs_scenario *scenario, const rs_hpa_limits *limits,
                   bool roughly, rs_hpa_trial *trials, size_t count);

#endif
