/*
 * OpenTelemetry nests its points in resources, scopes and metrics, and repeats all of those in each
 * export. A series is named as Prometheus would name it, so that its points are found again.
 */
#include "trace/export/reader.h"

enum { MAX_NAME_BYTES = 2000 };

struct metric {
    struct text name, resource_attributes;
    bool is_counter, holds_totals;
};

static struct text resources_of(const struct json_scan *scan, struct text document)
{
    return json_member(scan, document, "resourceMetrics|resource_metrics");
}

bool otlp_detect(const struct export_reader *reader, struct text json)
{
    struct json_items items = json_items_of(&reader->scan, json);

    if (!json_next(&items))
        return false;
    return items.opener == '{' ? text_is_one_of(items.key, "resourceMetrics|resource_metrics")
                               : text_first(items.value) == '{' &&
                                     text_length(resources_of(&reader->scan, items.value)) > 0;
}

/* Each is like {"key": "zone", "value": {"stringValue": "a"}}. */
static void add_attributes(struct export_reader *reader, struct text attributes)
{
    const struct json_scan *scan = &reader->scan;
    struct buffer *name = &reader->name;

    for (struct json_items items = json_items_of(scan, attributes); json_next(&items);) {
        struct json_items value = json_items_of(scan, json_member(scan, items.value, "value"));

        if (!json_next(&value) || json_is_container(value.value) ||
            name->length + text_length(items.value) > MAX_NAME_BYTES)
            continue;
        buffer_add(name, name->length == 0 || name->data[name->length - 1] == '{' ? "" : ",");
        json_append_unescaped(name, json_unquote(json_member(scan, items.value, "key")));
        buffer_add(name, "=\"");
        json_append_unescaped(name, json_unquote(value.value));
        buffer_add(name, "\"");
    }
}

/* A histogram's load is its count. Protobuf's JSON leaves a count of 0 out. */
static bool read_point(struct export_reader *reader, const struct metric *metric, struct text point,
                       bool is_histogram)
{
    const struct json_scan *scan = &reader->scan;
    struct text value = json_member(scan, point, "asDouble|asInt|as_double|as_int|count");

    reader->name.length = 0;
    names_add_word(reader, metric->name);
    buffer_add(&reader->name, is_histogram ? "_count{" : "{");
    add_attributes(reader, metric->resource_attributes);
    add_attributes(reader, json_member(scan, point, "attributes"));
    buffer_add(&reader->name, "}");

    struct series *series = names_series(reader, true);

    if (!series)
        return false;
    series->is_counter = metric->is_counter;
    series->holds_totals = metric->holds_totals;
    if (text_length(value) == 0)
        value = text_of(is_histogram ? "0" : "null");
    return points_add(reader, series, json_member(scan, point, "timeUnixNano|time_unix_nano"),
                      value);
}

static bool read_metric(struct export_reader *reader, struct text resource_attributes,
                        struct text object)
{
    const struct json_scan *scan = &reader->scan;
    struct text plain = json_member(scan, object, "gauge|sum");
    bool is_histogram = text_length(plain) == 0;
    struct text data =
        is_histogram ? json_member(scan, object,
                                   "histogram|exponentialHistogram|exponential_histogram|summary")
                     : plain;
    bool counts =
        is_histogram || text_is_one_of(json_member(scan, data, "isMonotonic|is_monotonic"), "true");
    bool is_delta = text_is_one_of(
        json_unquote(json_member(scan, data, "aggregationTemporality|aggregation_temporality")),
        "1|AGGREGATION_TEMPORALITY_DELTA");
    struct metric metric = {.name = json_unquote(json_member(scan, object, "name")),
                            .resource_attributes = resource_attributes,
                            .is_counter = counts && !is_delta,
                            .holds_totals = counts && is_delta};

    for (struct json_items points =
             json_items_of(scan, json_member(scan, data, "dataPoints|data_points"));
         json_next(&points);)
        if (!read_point(reader, &metric, points.value, is_histogram))
            return false;
    return true;
}

static bool read_document(struct export_reader *reader, struct text document)
{
    const struct json_scan *scan = &reader->scan;

    for (struct json_items resources = json_items_of(scan, resources_of(scan, document));
         json_next(&resources);) {
        struct text attributes =
            json_member(scan, json_member(scan, resources.value, "resource"), "attributes");
        struct text list = json_member(scan, resources.value,
                                       "scopeMetrics|scope_metrics|instrumentationLibraryMetrics");

        for (struct json_items scopes = json_items_of(scan, list); json_next(&scopes);)
            for (struct json_items metrics =
                     json_items_of(scan, json_member(scan, scopes.value, "metrics"));
                 json_next(&metrics);)
                if (!read_metric(reader, attributes, metrics.value))
                    return false;
    }
    return task_poll(reader->task);
}

bool otlp_read(struct export_reader *reader, struct text json)
{
    struct json_items documents = json_items_of(&reader->scan, json);

    reader->recognised = true;
    if (documents.opener == '{')
        return read_document(reader, json);
    while (json_next(&documents))
        if (!read_document(reader, documents.value))
            return false;
    return true;
}
