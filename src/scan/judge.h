/* Advises on one workload by a backtest, or says why it does not. */
#ifndef SCAN_JUDGE_H
#define SCAN_JUDGE_H

#include "scan/cluster.h"
#include "scan/finding.h"

/* The finding's texts last as long as the task and the workload. `max_unserved` may be 0. */
void judge_workload(struct task *task, const struct cluster *cluster,
                    const struct workload *workload, double max_unserved, struct finding *finding);

#endif
