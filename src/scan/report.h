/* The result of a scan. */
#ifndef SCAN_REPORT_H
#define SCAN_REPORT_H

#include "scan/cluster.h"
#include "scan/finding.h"

struct failure {
    const char *namespace, *detail;
};

struct report {
    struct task task; /* its arena holds everything here, and its fault says why a scan failed */
    struct cluster cluster;
    double max_unserved; /* 0 for each workload's own */
    struct buffer findings, failures;
};

/* By saving, from the highest. Skipped workloads come last. */
static inline struct finding *report_findings(const struct report *report, size_t *count)
{
    *count = report->findings.length / sizeof(struct finding);
    return (struct finding *)(void *)report->findings.data;
}

static inline const struct failure *report_failures(const struct report *report, size_t *count)
{
    *count = report->failures.length / sizeof(struct failure);
    return (const struct failure *)(const void *)report->failures.data;
}

/* These copy the texts. */
void report_add(struct report *report, struct finding finding);
void report_add_failure(struct report *report, const char *namespace, const char *detail);

void report_rank(struct report *report);

struct totals {
    double cost_per_month, saving_per_month, pool_saving_per_month;
    size_t workloads, changes;
};

struct totals report_totals(const struct report *report);

enum { ASSUMPTION_COUNT = 5 };

/* Sentences that last as long as the arena. */
void report_assumptions(const struct report *report, struct arena *arena,
                        const char *sentences[ASSUMPTION_COUNT]);

#endif
