/* Walks through an export, and hands each shape that it finds to its reader. */
#include "trace/export/export.h"

#include "trace/encoding.h"
#include "trace/export/reader.h"
#include "trace/local_time.h"

#define PAIR_KEYS "values|pointlist|datapoints"

/* An empty array under one of these is an export with no samples. */
#define DATA_KEYS \
    PAIR_KEYS "|result|results|MetricDataResults|series|timeseries|data|points|frames|histograms"

/* These describe a series, so nothing in them is a sample or an error. */
#define DESCRIPTION_KEYS \
    "metric|labels|tags|resource|schema|meta|metadata|metadatavalues|dimensions|stats|columns"

/* The wrappers round the samples may have this many parts, which is 100 for each series. */
enum { MAX_VISITS = 100 * MAX_SERIES, MAX_NAMING_MEMBERS = 64 };

static bool visit(struct export_reader *reader, struct place *place);

static struct text member(const struct export_reader *reader, const struct place *object,
                          const char *names)
{
    return object && !object->is_large ? json_member(&reader->scan, object->value, names)
                                       : text_of("");
}

static struct series *series_at(struct export_reader *reader, const struct place *place)
{
    return names_series(reader, names_describe(reader, place));
}

/* Datadog and Grafana keep an array for each series, and describe those in a separate list. */
static bool read_matrix(struct export_reader *reader, const struct place *matrix, struct text times,
                        struct text descriptions)
{
    struct json_items described = json_items_of(&reader->scan, descriptions);

    for (struct json_items items = json_items_of(&reader->scan, matrix->value);
         json_next(&items);) {
        struct place description = {.parent = matrix,
                                    .key = text_of(""),
                                    .value = json_next(&described) ? described.value : text_of("")};
        struct place column = {.parent = &description, .key = matrix->key, .value = items.value};

        if (items.value.at != times.at &&
            !points_read_columns(reader, series_at(reader, &column), times, &column))
            return false;
    }
    return task_ok(reader->task);
}

static bool read_frame(struct export_reader *reader, const struct place *matrix, struct text fields)
{
    const struct json_scan *scan = &reader->scan;

    for (struct json_items items = json_items_of(scan, fields); json_next(&items);)
        if (text_is_one_of(json_member(scan, items.value, "type"), "\"time\""))
            return read_matrix(reader, matrix, json_element(scan, matrix->value, items.count - 1),
                               fields);
    return true;
}

/* A CloudWatch series that spans pages is PartialData on all but its last. */
static bool read_column(struct export_reader *reader, const struct place *column, struct text times)
{
    struct text status = json_unquote(member(reader, column->parent, "StatusCode"));
    bool identifies = names_describe(reader, column);

    if (!text_is_one_of(column->key, "value|values") &&
        !text_equals(buffer_contents(&reader->name), column->key))
        names_add_word(reader, column->key);

    struct series *series = names_series(reader, identifies);
    if (series)
        series->partial = text_is_one_of(status, "PartialData");
    return points_read_columns(reader, series, times, column);
}

/* The array beside some rows that names their columns, as InfluxDB's does; or empty text. */
static struct text find_heading(const struct export_reader *reader, const struct place *rows,
                                struct text first_row)
{
    const struct json_scan *scan = &reader->scan;
    struct text heading = member(reader, rows->parent, "columns");

    if (text_first(json_element(scan, heading, 0)) == '"')
        return heading;
    /* These may describe something else, so they count only for rows that cannot be pairs. */
    heading = member(reader, rows->parent, "columns|labels|meta");
    return text_length(json_element(scan, heading, 2)) > 0 &&
                   text_length(json_element(scan, first_row, 2)) > 0
               ? heading
               : text_of("");
}

/* Rows whose columns are named beside them, or else pairs. */
static bool read_rows(struct export_reader *reader, const struct place *place, struct text first)
{
    const struct json_scan *scan = &reader->scan;
    struct text heading = find_heading(reader, place, first);
    bool time_second = text_is_one_of(place->key, "datapoints");
    bool is_known = text_is_one_of(place->key, PAIR_KEYS);

    if (text_length(heading) > 0) {
        reader->recognised = true;
        return records_read(reader, place, heading, text_of(""));
    }
    if (!is_known && !points_is_time(json_element(scan, first, 0))) {
        if (!points_is_time(json_element(scan, first, 1)))
            return true;
        time_second = true;
    }
    reader->recognised = true;
    if (text_length(json_element(scan, first, 2)) > 0)
        return task_fail(
            reader->task, FAULT_AMBIGUOUS_TRACE, NO_LOCATION,
            "the rows have more than a time and a value: name them in a \"columns\" array "
            "beside the rows, or send them as CSV");
    return points_read_pairs(reader, series_at(reader, place), place->value, !time_second);
}

/* NOLINTNEXTLINE(misc-no-recursion): the nesting has been limited */
static bool visit_items(struct export_reader *reader, const struct place *place)
{
    for (struct json_items items = json_items_of(&reader->scan, place->value); json_next(&items);) {
        struct place inner = {.parent = place, .key = items.key, .value = items.value};

        if (json_is_container(items.value) && !text_is_one_of(items.key, DESCRIPTION_KEYS) &&
            !visit(reader, &inner))
            return false;
    }
    return task_ok(reader->task);
}

/* The times that go with an array of values, which are in an array beside it; or empty text. */
static struct text find_times(const struct export_reader *reader, const struct place *values)
{
    struct text times = member(reader, values->parent, TIME_KEYS);
    struct text first = json_element(&reader->scan, times, 0);

    return text_first(times) == '[' && times.at != values->value.at &&
                   (points_is_time(first) || text_is_one_of(values->key, "values"))
               ? times
               : text_of("");
}

/* NOLINTNEXTLINE(misc-no-recursion): the nesting has been limited */
static bool visit_array(struct export_reader *reader, const struct place *place)
{
    const struct json_scan *scan = &reader->scan;
    struct text first = json_element(scan, place->value, 0), times = find_times(reader, place);
    struct text schema = member(reader, place->parent ? place->parent->parent : NULL, "schema");

    if (text_length(first) == 0 && text_length(json_element(scan, times, 0)) == 0) {
        reader->recognised |= text_is_one_of(place->key, DATA_KEYS);
        return task_ok(reader->task);
    }
    if (text_first(first) == '{' && !records_detect(reader, place->value))
        return visit_items(reader, place);
    if (text_first(first) == '[' && text_length(times) == 0 && text_length(schema) == 0)
        return read_rows(reader, place, first);
    if (!json_is_container(first) && text_length(times) == 0) {
        /* Prometheus's value at one instant. */
        if (!text_is_one_of(place->key, "value|result") || !points_is_time(first))
            return true;
        reader->recognised = true;
        return points_add(reader, series_at(reader, place), first,
                          json_element(scan, place->value, 1));
    }
    if (text_length(first) == 0 && !text_is_one_of(place->key, "values"))
        return true;
    reader->recognised = true;
    if (text_first(first) == '{')
        return records_read(reader, place, text_of(""), text_of(""));
    if (text_first(first) != '[')
        return read_column(reader, place, times);
    if (text_length(times) == 0)
        return read_frame(reader, place, json_member(scan, schema, "fields"));
    if (text_length(member(reader, place->parent, "columns")) > 0)
        return records_read(reader, place, member(reader, place->parent, "columns"), times);
    return read_matrix(reader, place, times, member(reader, place->parent, "series"));
}

/* pandas writes each column as an object whose keys number the rows. */
static bool is_numbered_column(const struct export_reader *reader, const struct place *place,
                               const struct json_items *first)
{
    if (!is_digit(text_first(first->key)) || json_is_container(first->value))
        return false;

    struct text times = member(reader, place->parent, TIME_KEYS);
    struct json_items time = json_items_of(&reader->scan, times);
    return times.at != place->value.at && json_next(&time) && text_equals(time.key, first->key) &&
           points_is_time(time.value);
}

/* NOLINTNEXTLINE(misc-no-recursion): the nesting has been limited */
static bool visit(struct export_reader *reader, struct place *place)
{
    struct json_items items = json_items_of(&reader->scan, place->value);

    if (++reader->visits > MAX_VISITS)
        return task_fail(
            reader->task, FAULT_TOO_LARGE, NO_LOCATION,
            "the JSON has over %d parts that are not samples: send one export, unchanged",
            MAX_VISITS);
    if (items.opener != '{')
        return visit_array(reader, place);
    if (json_next(&items) && points_is_time(items.key) && text_first(items.value) != '[') {
        reader->recognised = true;
        return json_is_container(items.value)
                   ? records_read(reader, place, text_of(""), text_of(""))
                   : points_read_map(reader, series_at(reader, place), place->value);
    }
    if (is_numbered_column(reader, place, &items)) {
        reader->recognised = true;
        return read_column(reader, place, member(reader, place->parent, TIME_KEYS));
    }
    while (!place->is_large && json_next(&items))
        place->is_large = items.count > MAX_NAMING_MEMBERS;
    notices_read(reader, place);
    return visit_items(reader, place);
}

static bool report_notices(struct export_reader *reader)
{
    struct recording *recording = reader->recording;
    struct task *task = reader->task;

    if (reader->error && recording->sample_count == 0)
        return task_fail(task, FAULT_INVALID_TRACE, NO_LOCATION,
                         "the export has an error in place of samples, so correct the query: %s",
                         reader->error);
    if (reader->error)
        recording->incomplete_because = reader->error;
    for (size_t i = 0; i < recording->series_count && !recording->incomplete_because; i++)
        if (recording->series[i].partial)
            recording->incomplete_because = "there are more pages, so fetch them too";
    if (recording->incomplete_because)
        task_warn(task, "partial_export", 1,
                  arena_printf(&task->arena, "the export is not complete: %.300s",
                               recording->incomplete_because));
    return true;
}

bool export_read(struct task *task, struct text json, struct trace_options *options,
                 struct recording *recording)
{
    struct export_reader reader = {
        .task = task, .options = options, .recording = recording, .name = {.arena = &task->arena}};

    /* An export that was redirected to a file on Windows may be in Windows-1252. */
    if (!encoding_repair(task, &json))
        return false;

    struct place root = {.key = text_of(""), .value = text_trim(json)};
    return json_is_container(root.value) && json_scan_begin(task, root.value, &reader.scan) &&
           (otlp_detect(&reader, root.value) ? otlp_read(&reader, root.value)
                                             : visit(&reader, &root)) &&
           task_ok(task) && report_notices(&reader) && reader.recognised &&
           (reader.used_columns ||
            recording_apply_column_options(task, recording, options, "a JSON export")) &&
           local_times_resolve(task, options->zone, recording);
}

bool export_refuse_unknown(struct task *task)
{
    return task_ok(task) &&
           task_fail(
               task, FAULT_INVALID_TRACE, NO_LOCATION,
               "the JSON is an unknown export. The known ones are from Prometheus, "
               "VictoriaMetrics, CloudWatch, Azure Monitor, Google Cloud Monitoring, Datadog, "
               "Grafana, InfluxDB, Graphite and OpenTelemetry. Send one of those, CSV, or records "
               "such as "
               "[{\"time\": \"2026-05-04T10:00:00Z\", \"load\": 5}]");
}
