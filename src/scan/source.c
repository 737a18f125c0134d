#include "scan/source.h"

#include "base/clock.h"
#include "base/minmax.h"

/* Three and a half days of 5-minute steps. A refusal of the shortest page is not about its size. */
enum { FIRST_PAGE_POINTS = 1008, FEWEST_PAGE_POINTS = 8, MAX_PAGE_BYTES = 32 << 20 };

/* Prometheus's own limit for a query is two minutes by default. */
#define PAGE_SECONDS 130.0

struct page {
    struct task task; /* first, so that a task is its page */
    struct source *source;
    double deadline;
};

static void check_cancelled(struct task *task)
{
    const struct page *page = (const struct page *)task;

    if (*page->source->stopping)
        fault_set(&task->fault, FAULT_CANCELLED, NO_LOCATION, "the scan was stopped");
    else if (clock_now_coarse() > page->deadline)
        fault_set(&task->fault, FAULT_PROMETHEUS_FAILED, NO_LOCATION,
                  "Prometheus did not answer within %.0f s: shorten --history-seconds",
                  PAGE_SECONDS);
}

static bool read_page(struct page *page, const char *promql, size_t first, size_t count,
                      struct collection *found)
{
    struct source *source = page->source;
    struct prometheus_session session = {
        .task = &page->task, .prometheus = source->prometheus, .transfers = source->transfers};
    struct prometheus_call call = {.query = {.promql = promql,
                                             .start = time_at(found->times, first),
                                             .end = time_at(found->times, first + count - 1),
                                             .step = found->times.step}};
    bool read = prometheus_send(&session, &call, 1) &&
                collection_add_page(&page->task, found, text_trim(buffer_contents(&call.reply)));

    source->transfers = session.transfers;
    task_record_failure(&page->task);
    arena_clear(&page->task.arena, NULL);
    return read;
}

bool source_read(struct source *source, const char *promql, struct times times, struct rows *rows)
{
    struct collection found = {.times = times, .rows = {.arena = &source->task->arena}};

    if (source->page_points == 0)
        source->page_points = FIRST_PAGE_POINTS;
    for (size_t first = 0; first < times.count && task_ok(source->task);) {
        size_t count = min_size(source->page_points, times.count - first);
        struct page page = {.task = {.arena = {.budget = source->task->arena.budget},
                                     .limits = {.body_bytes = MAX_PAGE_BYTES, .nesting = 32},
                                     .check_cancelled = check_cancelled},
                            .source = source,
                            .deadline = clock_now() + PAGE_SECONDS};

        if (read_page(&page, promql, first, count, &found))
            first += count;
        else if (count > FEWEST_PAGE_POINTS && !*source->stopping)
            source->page_points = count / 2;
        else
            source->task->fault = page.task.fault;
    }
    *rows = collection_rows(&found);
    return task_ok(source->task);
}

void source_end(struct source *source)
{
    prometheus_session_end(&(struct prometheus_session){.prometheus = source->prometheus,
                                                        .transfers = source->transfers});
    source->transfers = NULL;
}

void source_free_rows(struct task *task, struct rows *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        arena_free(&task->arena, rows->all[i].values);
    arena_free(&task->arena, rows->all);
    *rows = (struct rows){0};
}
