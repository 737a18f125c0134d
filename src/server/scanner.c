#include "server/scanner.h"

#include <pthread.h>
#include <stdlib.h>
#include <time.h>

#include "base/clock.h"
#include "scan/scan.h"

#define REFRESH_SECONDS 86400.0

/* After a scan that failed, or one that lacks some namespaces. */
#define RETRY_SECONDS 300.0
#define PARTIAL_RETRY_SECONDS 3600.0

enum { NAP_NANOSECONDS = 50 * 1000 * 1000 };

struct scanner {
    struct scan_request request;
    struct scan_progress progress;
    pthread_t thread;
    struct report reports[2]; /* one is served while the other is made */

    pthread_rwlock_t lock; /* for what is below */
    struct report *latest; /* or NULL */
    struct fault problem;  /* of the last scan */
};

/* Returns the seconds until the next. */
static double scan_once(struct scanner *scanner)
{
    struct report *old = scanner->latest, *fresh = &scanner->reports[old == scanner->reports];
    bool scanned = scan_run(&scanner->request, &scanner->progress, fresh);
    size_t failed;

    report_failures(fresh, &failed);
    /* If Prometheus went down partway, yesterday's report is the better one. */
    scanned &= !old || failed < fresh->cluster.namespace_count;
    pthread_rwlock_wrlock(&scanner->lock);
    scanner->latest = scanned ? fresh : old;
    scanner->problem = fresh->task.fault;
    pthread_rwlock_unlock(&scanner->lock);
    if (!scanned || old)
        arena_clear(scanned ? &old->task.arena : &fresh->task.arena, NULL);
    if (!scanned)
        return RETRY_SECONDS;
    return failed > 0 ? PARTIAL_RETRY_SECONDS : REFRESH_SECONDS;
}

static void *keep_scanning(void *argument)
{
    struct scanner *scanner = argument;
    double due = clock_now();

    while (!scanner->progress.stopping) {
        double now = clock_now();

        if (now >= due)
            due = now + scan_once(scanner);
        nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
    }
    return NULL;
}

struct scanner *scanner_start(struct scan_request request)
{
    struct scanner *scanner = malloc(sizeof *scanner);

    if (!scanner)
        return NULL;
    *scanner = (struct scanner){.request = request, .lock = PTHREAD_RWLOCK_INITIALIZER};
    if (pthread_create(&scanner->thread, NULL, keep_scanning, scanner) == 0)
        return scanner;
    free(scanner);
    return NULL;
}

void scanner_stop(struct scanner *scanner)
{
    if (!scanner)
        return;
    scanner->progress.stopping = true;
    pthread_join(scanner->thread, NULL);
    if (scanner->latest)
        arena_clear(&scanner->latest->task.arena, NULL);
    free(scanner);
}

const struct report *scanner_hold(struct scanner *scanner, struct fault *why_not)
{
    pthread_rwlock_rdlock(&scanner->lock);
    if (scanner->latest)
        return scanner->latest;
    if (scanner->problem.code != FAULT_NONE)
        fault_set(why_not, FAULT_PROMETHEUS_FAILED, NO_LOCATION, "%s", scanner->problem.detail);
    else
        fault_set(why_not, FAULT_LOADING, NO_LOCATION,
                  "the first scan has read %zu of %zu namespaces: try again shortly",
                  (size_t)scanner->progress.namespaces_done, (size_t)scanner->progress.namespaces);
    pthread_rwlock_unlock(&scanner->lock);
    return NULL;
}

void scanner_release(struct scanner *scanner)
{
    pthread_rwlock_unlock(&scanner->lock);
}
