#include "scan/scan.h"

#include <pthread.h>

#include "base/minmax.h"
#include "scan/inventory.h"
#include "scan/judge.h"

/* Two queries at once are gentle on Prometheus. Two more namespaces may wait to be judged. */
enum { FETCHERS = 2, BATCHES = 4, MAX_THREADS = 64 };

/* A namespace, from its first query until its last workload has been judged. */
struct batch {
    struct task task;
    const char *namespace; /* NULL if the batch is free */
    struct workloads workloads;
    size_t started, finished;
};

struct scan {
    const struct scan_request *request;
    struct scan_progress *progress;
    struct report *report;

    pthread_mutex_t lock; /* for the report, and everything below */
    pthread_cond_t changed;
    struct batch batches[BATCHES];
    size_t next_namespace, fetching, judging;
};

/* This and the next five are called with the lock held. fetch and judge release it as they work. */
static void finish_batch(struct scan *scan, struct batch *batch)
{
    arena_clear(&batch->task.arena, NULL);
    batch->namespace = NULL;
    batch->workloads.count = 0;
    scan->progress->namespaces_done++;
    if (scan->progress->show)
        scan->progress->show(scan->progress);
}

static void fetch(struct scan *scan, struct batch *batch)
{
    const struct cluster *cluster = &scan->report->cluster;
    struct source source = {.task = &batch->task,
                            .prometheus = scan->request->prometheus,
                            .stopping = &scan->progress->stopping};
    struct workloads workloads = {0};

    *batch = (struct batch){.task = {.arena = {.budget = scan->request->budget}},
                            .namespace = cluster->namespaces[scan->next_namespace++]};
    scan->fetching++;
    pthread_mutex_unlock(&scan->lock);

    bool read = inventory_read(&source, cluster, batch->namespace, &workloads);
    source_end(&source);
    task_record_failure(&batch->task);

    pthread_mutex_lock(&scan->lock);
    scan->fetching--;
    if (read)
        batch->workloads = workloads;
    else
        report_add_failure(scan->report, batch->namespace, batch->task.fault.detail);
    if (batch->workloads.count == 0)
        finish_batch(scan, batch);
}

static void judge(struct scan *scan, struct batch *batch)
{
    const struct workload *workload = &batch->workloads.all[batch->started++];
    struct task task = {.arena = {.budget = scan->request->budget}, .limits = {.steps = SIZE_MAX}};
    struct finding finding = {
        .namespace = batch->namespace, .kind = workload->kind, .name = workload->name};
    bool is_wanted = workload->exists && !scan->progress->stopping;

    scan->judging++;
    pthread_mutex_unlock(&scan->lock);
    if (is_wanted)
        judge_workload(&task, &scan->report->cluster, workload, scan->request->max_unserved,
                       &finding);
    pthread_mutex_lock(&scan->lock);
    scan->judging--;
    if (is_wanted)
        report_add(scan->report, finding);
    arena_clear(&task.arena, NULL);
    if (++batch->finished == batch->workloads.count)
        finish_batch(scan, batch);
}

static struct batch *batch_to_fetch(struct scan *scan)
{
    if (scan->fetching == FETCHERS || scan->next_namespace == scan->report->cluster.namespace_count)
        return NULL;
    for (struct batch *batch = scan->batches; batch < scan->batches + BATCHES; batch++)
        if (!batch->namespace)
            return batch;
    return NULL;
}

static struct batch *batch_to_judge(struct scan *scan)
{
    for (struct batch *batch = scan->batches; batch < scan->batches + BATCHES; batch++)
        if (batch->started < batch->workloads.count && scan->judging < scan->request->solvers)
            return batch;
    return NULL;
}

/* Returns false if there is nothing to do for now. */
static bool take_turn(struct scan *scan)
{
    struct batch *to_fetch = batch_to_fetch(scan), *to_judge = batch_to_judge(scan);

    if (to_fetch)
        fetch(scan, to_fetch);
    else if (to_judge)
        judge(scan, to_judge);
    return to_fetch || to_judge;
}

static void *work(void *argument)
{
    struct scan *scan = argument;

    pthread_mutex_lock(&scan->lock);
    while (scan->progress->namespaces_done < scan->report->cluster.namespace_count) {
        if (take_turn(scan))
            pthread_cond_broadcast(&scan->changed);
        else
            pthread_cond_wait(&scan->changed, &scan->lock);
    }
    pthread_mutex_unlock(&scan->lock);
    return NULL;
}

/* The caller works too, so the scan ends even if no thread can start. */
static void work_on_threads(struct scan *scan)
{
    pthread_t threads[MAX_THREADS];
    size_t wanted = min_size(scan->request->solvers + FETCHERS - 1, MAX_THREADS), count = 0;

    while (count < wanted && pthread_create(&threads[count], NULL, work, scan) == 0)
        count++;
    work(scan);
    while (count > 0)
        pthread_join(threads[--count], NULL);
}

bool scan_run(const struct scan_request *request, struct scan_progress *progress,
              struct report *report)
{
    struct task *task = &report->task;
    struct source source = {
        .task = task, .prometheus = request->prometheus, .stopping = &progress->stopping};
    struct scan scan = {.request = request,
                        .progress = progress,
                        .report = report,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .changed = PTHREAD_COND_INITIALIZER};

    *report = (struct report){.task = {.arena = {.budget = request->budget}},
                              .max_unserved = request->max_unserved,
                              .findings = {.arena = &task->arena},
                              .failures = {.arena = &task->arena}};
    progress->namespaces = progress->namespaces_done = 0;

    bool discovered = cluster_discover(&source, request, &report->cluster);
    source_end(&source);
    if (discovered) {
        progress->namespaces = report->cluster.namespace_count;
        work_on_threads(&scan);
        report_rank(report);
    }
    task_record_failure(task);
    return task_ok(task);
}
