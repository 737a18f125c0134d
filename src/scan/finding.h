/* What a scan says about one workload. It is small, since all of them are kept. */
#ifndef SCAN_FINDING_H
#define SCAN_FINDING_H

#include "base/task.h"
#include "online/online.h"
#include "scan/workload.h"

enum { MAX_FINDING_WARNINGS = 16, CHART_POINTS = 336 };

struct figures {
    double cost_per_month, mean_servers, unserved_load;
};

/* Each point has the highest of its steps. */
struct chart {
    int64_t start, step_seconds;
    size_t points;
    float load[CHART_POINTS], servers[CHART_POINTS];
};

struct finding {
    const char *namespace, *kind, *name;
    struct warning skipped; /* if it has a code, nothing below is set */

    double server_capacity, server_price, boot_seconds, mean_load;
    struct autoscaler hpa;
    struct figures today;

    bool has_advice; /* false if the count is not what is wrong */
    bool leave_as_is;
    struct figures advised, pooled;
    rs_hpa_settings settings;
    rs_hpa_limits limits;
    double max_unserved, pool_aim, checked_unserved;

    struct warning warnings[MAX_FINDING_WARNINGS];
    size_t warning_count;
    struct chart chart;
};

/* The HPA's target as a share of the request, also if it is given in cores; or NaN. */
static inline double finding_hpa_target(const struct finding *finding)
{
    return fmax(finding->hpa.utilization, finding->hpa.cores / finding->server_capacity);
}

static inline bool finding_has_change(const struct finding *finding)
{
    return finding->has_advice && !finding->leave_as_is;
}

/* It is negative where more servers are advised. */
static inline double finding_saving(const struct finding *finding)
{
    return finding_has_change(finding)
               ? finding->today.cost_per_month - finding->advised.cost_per_month
               : 0;
}

/* What a pool would save beyond that, if it kept to the same risk. */
static inline double finding_pool_saving(const struct finding *finding)
{
    double more =
        finding->today.cost_per_month - finding_saving(finding) - finding->pooled.cost_per_month;

    return finding->has_advice && finding->pooled.unserved_load <= finding->max_unserved && more > 0
               ? more
               : 0;
}

static inline void finding_warn(struct finding *finding, const char *code, const char *detail)
{
    if (finding->warning_count < MAX_FINDING_WARNINGS)
        finding->warnings[finding->warning_count++] =
            (struct warning){.code = code, .detail = detail, .count = 1};
}

#endif
