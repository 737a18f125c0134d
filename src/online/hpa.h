/*
 * The Kubernetes Horizontal Pod Autoscaler, with its default tolerance. It obeys only what can be
 * written in its own settings, so that those settings do by themselves what was simulated.
 */
#ifndef RS_ONLINE_HPA_H
#define RS_ONLINE_HPA_H

#include "online/fleet.h"

/* It ignores a change of up to this share. */
#define RS_HPA_TOLERANCE 0.1

/* Kubernetes allows no longer window, and no longer period for a limit on the rate. */
enum { RS_LONGEST_HPA_WINDOW = 3600, RS_LONGEST_HPA_PERIOD = 1800 };

/* From this many seconds into the trace, a cron trigger asks for this count. */
typedef struct rs_trigger {
    double seconds;
    int32_t servers;
} rs_trigger;

typedef struct rs_hpa {
    rs_hpa_settings settings;
    rs_hpa_limits limits;

    /* Optional, and in order from time 0. They are a second metric, as under KEDA. */
    const rs_trigger *triggers;
    size_t trigger_count;
} rs_hpa;

rs_hpa_limits rs_hpa_limits_of(const rs_scenario *scenario);

/* Raises the window and the minimum to what the limits ask for. */
rs_hpa_settings rs_hpa_within_limits(rs_hpa_settings settings, const rs_hpa_limits *limits);

/*
 * Simulates it through the trace. `servers` gets the most that it ran in each step. Both `servers`
 * and `minimums` may be NULL. The outcome has the settings as the limits have raised them.
 */
bool rs_hpa_simulate(rs_run *run, const rs_scenario *scenario, rs_hpa given, rs_minimums *minimums,
                     int32_t *servers, rs_outcome *outcome);

#endif
