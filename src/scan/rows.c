#include "scan/rows.h"

#include <math.h>

#include "base/number.h"
#include "json/scan.h"
#include "prometheus/refusal.h"

struct page {
    struct task *task;
    struct collection *collection;
    size_t earlier_rows; /* from the pages before */
};

struct rows collection_rows(const struct collection *collection)
{
    return (struct rows){.all = (struct row *)(void *)collection->rows.data,
                         .count = collection->rows.length / sizeof(struct row)};
}

static const char *keep_string(const struct page *page, struct text escaped)
{
    struct buffer plain = {.arena = &page->task->arena};

    json_append_unescaped(&plain, escaped);
    return arena_copy(page->collection->rows.arena, buffer_text(&plain), plain.length);
}

static double *add_row(const struct page *page, const struct json_scan *scan, struct text metric)
{
    struct arena *arena = page->collection->rows.arena;
    struct json_items items = json_items_of(scan, metric);
    size_t count = 0;

    while (json_next(&items))
        count++;

    const char *key = arena_copy(arena, metric.at, text_length(metric));
    struct row row = {
        .labels = arena_alloc(arena, count + 1, sizeof *row.labels),
        .values = arena_alloc_block(arena, page->collection->times.count, sizeof *row.values)};
    if (!row.labels || !row.values || arena->state != ARENA_OK)
        return NULL;
    row.key = (struct text){.at = key, .end = key + text_length(metric)};
    for (items = json_items_of(scan, metric); row.label_count < count && json_next(&items);)
        row.labels[row.label_count++] =
            (struct label){.name = keep_string(page, items.key),
                           .value = keep_string(page, json_unquote(items.value))};
    for (size_t point = 0; point < page->collection->times.count; point++)
        row.values[point] = NAN;
    return buffer_append(&page->collection->rows, &row, sizeof row) ? row.values : NULL;
}

static double *find_values(const struct page *page, const struct json_scan *scan,
                           struct text metric)
{
    struct rows rows = collection_rows(page->collection);

    for (size_t i = 0; i < page->earlier_rows; i++)
        if (text_equals(rows.all[i].key, metric))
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

/* A warning that starts with "PromQL" is a remark on style. */
static bool check_whole(const struct page *page, const struct json_scan *scan, struct text reply,
                        struct text result)
{
    struct json_items series = json_items_of(scan, result);
    struct json_items warnings = json_items_of(scan, json_member(scan, reply, "warnings"));
    bool is_empty = !json_next(&series);

    if (text_first(json_member(scan, reply, "isPartial")) == 't')
        return prometheus_refuse_partial_data(page->task, "the reply is partial");
    while (json_next(&warnings)) {
        const char *warning = keep_string(page, json_unquote(warnings.value));

        if (!strstr(warning, "PromQL ") && !prometheus_warning_is_harmless(warning, is_empty))
            return prometheus_refuse_partial_data(page->task, warning);
    }
    return true;
}

bool collection_add_page(struct task *task, struct collection *collection, struct text reply)
{
    struct page page = {
        .task = task, .collection = collection, .earlier_rows = collection_rows(collection).count};
    struct json_scan scan;

    if (!json_scan_begin(task, reply, &scan))
        return false;

    struct text result = json_member(&scan, json_member(&scan, reply, "data"), "result");
    if (!check_whole(&page, &scan, reply, result))
        return false;
    if (text_first(result) != '[')
        return task_fail(task, FAULT_PROMETHEUS_FAILED, NO_LOCATION,
                         "the reply is not from Prometheus's query API: check --prometheus-url");
    for (struct json_items series = json_items_of(&scan, result); json_next(&series);) {
        double *values = find_values(&page, &scan, json_member(&scan, series.value, "metric"));
        struct json_items pairs = json_items_of(&scan, json_member(&scan, series.value, "values"));

        while (values && json_next(&pairs))
            read_pair(collection->times, pairs.value, values);
    }
    return task_ok(task);
}

const char *row_label(const struct row *row, const char *name)
{
    for (size_t i = 0; i < row->label_count; i++)
        if (strcmp(row->labels[i].name, name) == 0)
            return row->labels[i].value;
    return "";
}
