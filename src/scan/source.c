#include "scan/source.h"

#include <math.h>

#include "base/clock.h"
#include "base/minmax.h"
#include "base/number.h"
#include "json/scan.h"

/* Three and a half days of 5-minute steps. A refusal of the shortest page is not about its size. */
enum { FIRST_PAGE_POINTS = 1008, FEWEST_PAGE_POINTS = 8, MAX_PAGE_BYTES = 32 << 20 };

/* Prometheus's own limit for a query is two minutes by default. */
#define PAGE_SECONDS 130.0

struct page {
    struct task task; /* first, so that a task is its page */
    struct source *source;
    struct times times; /* of the whole query */
    struct buffer *rows;
    size_t earlier_rows; /* from the pages before */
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

static struct rows rows_in(const struct buffer *buffer)
{
    return (struct rows){.all = (struct row *)(void *)buffer->data,
                         .count = buffer->length / sizeof(struct row)};
}

static const char *keep_string(struct page *page, struct text escaped)
{
    struct buffer plain = {.arena = &page->task.arena};

    json_append_unescaped(&plain, escaped);
    return arena_copy(&page->source->task->arena, buffer_text(&plain), plain.length);
}

static double *add_row(struct page *page, const struct json_scan *scan, struct text metric)
{
    struct arena *arena = &page->source->task->arena;
    struct json_items items = json_items_of(scan, metric);
    size_t count = 0;

    while (json_next(&items))
        count++;

    struct row row = {.key = arena_copy(arena, metric.at, text_length(metric)),
                      .labels = arena_alloc(arena, count + 1, sizeof *row.labels),
                      .values = arena_alloc_block(arena, page->times.count, sizeof *row.values)};
    if (!row.labels || !row.values)
        return NULL;
    for (items = json_items_of(scan, metric); row.label_count < count && json_next(&items);)
        row.labels[row.label_count++] =
            (struct label){.name = keep_string(page, items.key),
                           .value = keep_string(page, json_unquote(items.value))};
    for (size_t point = 0; point < page->times.count; point++)
        row.values[point] = NAN;
    return buffer_append(page->rows, &row, sizeof row) ? row.values : NULL;
}

static double *find_values(struct page *page, const struct json_scan *scan, struct text metric)
{
    struct rows rows = rows_in(page->rows);

    for (size_t i = 0; i < min_size(page->earlier_rows, rows.count); i++)
        if (text_equals(text_of(rows.all[i].key), metric))
            return rows.all[i].values;
    return add_row(page, scan, metric);
}

/* A pair is like [1780012800,"2.5"]. A value that is negative or not finite counts as missing. */
static void read_pair(struct times times, struct text pair, double *values)
{
    const char *quote = memchr(pair.at, '"', text_length(pair));
    double time, value;

    if (!quote || text_first(pair) != '[' ||
        !number_scan(text_trim((struct text){.at = pair.at + 1, .end = quote}).at, quote, &time) ||
        !number_parse(text_take(&(struct text){.at = quote + 1, .end = pair.end}, '"'), &value))
        return;

    double age = round(((double)times.end - time) / (double)times.step);
    if (age >= 0 && age < (double)times.count && value >= 0)
        values[times.count - 1 - (size_t)age] = value;
}

/*
 * A warning that starts with "PromQL" is a remark on style. Older Thanos also warns about a range
 * from before its retention, which is harmless only if it has nothing else to give.
 */
static bool check_whole(struct page *page, const struct json_scan *scan, struct text reply)
{
    struct json_items series =
        json_items_of(scan, json_member(scan, json_member(scan, reply, "data"), "result"));
    struct json_items warnings = json_items_of(scan, json_member(scan, reply, "warnings"));
    bool is_empty = !json_next(&series);
    const char *because =
        text_first(json_member(scan, reply, "isPartial")) == 't' ? "the reply is partial" : NULL;

    while (!because && json_next(&warnings)) {
        const char *warning = keep_string(page, json_unquote(warnings.value));

        if (!strstr(warning, "PromQL ") && !(is_empty && strstr(warning, "No StoreAPIs matched")))
            because = warning;
    }
    return !because ||
           task_fail(&page->task, FAULT_PARTIAL_DATA, NO_LOCATION,
                     "Prometheus has only part of the data ('%.300s'): check that all of its "
                     "stores are up",
                     because);
}

static bool read_reply(struct page *page, struct text reply)
{
    struct json_scan scan;

    if (!json_scan_begin(&page->task, reply, &scan) || !check_whole(page, &scan, reply))
        return false;

    struct text result = json_member(&scan, json_member(&scan, reply, "data"), "result");
    if (text_first(result) != '[')
        return task_fail(&page->task, FAULT_PROMETHEUS_FAILED, NO_LOCATION,
                         "the reply is not from Prometheus's query API: check --prometheus-url");
    for (struct json_items series = json_items_of(&scan, result); json_next(&series);) {
        double *values = find_values(page, &scan, json_member(&scan, series.value, "metric"));
        struct json_items pairs = json_items_of(&scan, json_member(&scan, series.value, "values"));

        while (values && json_next(&pairs))
            read_pair(page->times, pairs.value, values);
    }
    return task_ok(&page->task);
}

static bool read_page(struct page *page, const char *promql, size_t first, size_t count)
{
    struct source *source = page->source;
    struct prometheus_session session = {
        .task = &page->task, .prometheus = source->prometheus, .transfers = source->transfers};
    struct prometheus_call call = {.query = {.promql = promql,
                                             .start = time_at(page->times, first),
                                             .end = time_at(page->times, first + count - 1),
                                             .step = page->times.step}};
    bool read = prometheus_send(&session, &call, 1) &&
                read_reply(page, text_trim(buffer_contents(&call.reply)));

    source->transfers = session.transfers;
    task_record_failure(&page->task);
    arena_clear(&page->task.arena, NULL);
    return read;
}

bool source_read(struct source *source, const char *promql, struct times times, struct rows *rows)
{
    struct buffer found = {.arena = &source->task->arena};

    if (source->page_points == 0)
        source->page_points = FIRST_PAGE_POINTS;
    for (size_t first = 0; first < times.count && task_ok(source->task);) {
        size_t count = min_size(source->page_points, times.count - first);
        struct page page = {.task = {.arena = {.budget = source->task->arena.budget},
                                     .limits = {.body_bytes = MAX_PAGE_BYTES, .nesting = 32},
                                     .check_cancelled = check_cancelled},
                            .source = source,
                            .times = times,
                            .rows = &found,
                            .earlier_rows = rows_in(&found).count,
                            .deadline = clock_now() + PAGE_SECONDS};

        if (read_page(&page, promql, first, count))
            first += count;
        else if (count > FEWEST_PAGE_POINTS && !*source->stopping)
            source->page_points = count / 2;
        else
            source->task->fault = page.task.fault;
    }
    *rows = rows_in(&found);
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

const char *row_label(const struct row *row, const char *name)
{
    for (size_t i = 0; i < row->label_count; i++)
        if (strcmp(row->labels[i].name, name) == 0)
            return row->labels[i].value;
    return "";
}
