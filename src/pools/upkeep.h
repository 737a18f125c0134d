/*
 * Background threads that load each pool's history, a page at a time, and then renew its
 * recommendation regularly, so that its gauges stay fresh without any poll.
 */
#ifndef POOLS_UPKEEP_H
#define POOLS_UPKEEP_H

#include "pools/pool.h"

struct upkeep;

/*
 * Allocates the histories from the task's arena, and takes their size off the budget's limit. The
 * threads' own work counts against what is left. Returns NULL after a fault.
 */
struct upkeep *upkeep_start(struct task *task, struct pools *pools, struct budget *budget,
                            struct limits limits);

/* Cancels the work in hand, and ends the threads. Takes NULL. */
void upkeep_stop(struct upkeep *upkeep);

/* Frees what polls have kept. Call it once no thread uses the pools. */
void pools_release(struct pools *pools);

/* The memory that the histories hold. */
size_t pools_history_bytes(const struct pools *pools);

#endif
