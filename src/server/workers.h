/*
 * Threads behind bounded queues, one for small jobs and one for large. An optional express thread
 * takes small jobs only, so that they never wait for a large one.
 */
#ifndef SERVER_WORKERS_H
#define SERVER_WORKERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct job {
    void (*run)(struct job *job);
    bool small;
    double deadline;

    bool express; /* set before `run`: this is the express thread */
    struct job *next;
    uint64_t arrival;
};

struct workers_load {
    size_t waiting, busy;
};

struct workers;

/* NULL if the threads cannot start. */
struct workers *workers_start(size_t count, bool with_express, size_t queue_limit);

/* Runs what is queued, then ends the threads. Takes NULL. */
void workers_stop(struct workers *workers);

/* False if the job's queue is full. */
bool workers_submit(struct workers *workers, struct job *job);

/* Removes the waiting jobs whose deadline is before `now`, and returns them linked by `next`. */
struct job *workers_take_overdue(struct workers *workers, double now);

struct workers_load workers_load(struct workers *workers);

#endif
