/*
 * Records are a table in all but spelling. So they are written out as one, and the table reader
 * chooses their columns and series as it does for any file.
 */
#include "base/minmax.h"
#include "trace/export/reader.h"
#include "trace/table/table.h"

enum { MAX_FIELDS = 64, MAX_LEADING_NOTES = 8 };

/* An array of numbers under another key, such as a request's token ids, holds no samples. */
#define COLUMN_KEYS "value|values|data|points|" TIME_KEYS

/* Where in a record an object is. Fields with one key are different fields if this differs. */
struct scope {
    struct text outermost, innermost; /* keys, which are empty for the record itself */
    uint64_t path_hash;               /* of all the keys on the way */
};

struct field {
    struct scope scope;
    struct text key, value;
};

/* A record's scalars, with those of the objects inside it. */
struct fields {
    struct field list[MAX_FIELDS];
    size_t count;
    bool holds_samples; /* in an array */
};

static struct scope scope_enter(struct scope scope, struct text key)
{
    scope.path_hash = text_hash(scope.path_hash, key);
    scope.innermost = key;
    if (text_length(scope.outermost) == 0)
        scope.outermost = key;
    return scope;
}

/* The same field of another record, or NULL. */
static const struct field *find_same(const struct fields *fields, const struct field *wanted)
{
    for (const struct field *field = fields->list; field < fields->list + fields->count; field++)
        if (field->scope.path_hash == wanted->scope.path_hash &&
            text_equals(field->key, wanted->key))
            return field;
    return NULL;
}

/* NOLINTNEXTLINE(misc-no-recursion): the nesting has been limited */
static void flatten(const struct json_scan *scan, struct scope scope, struct text record,
                    struct fields *fields)
{
    for (struct json_items items = json_items_of(scan, record);
         fields->count < MAX_FIELDS && json_next(&items);) {
        if (text_first(items.value) == '{' && items.opener == '{') {
            flatten(scan, scope_enter(scope, items.key), items.value, fields);
        } else if (text_first(items.value) == '[' && items.opener == '{') {
            struct text first = json_element(scan, items.value, 0);

            fields->holds_samples |=
                json_is_container(first) ||
                (is_digit(text_first(first)) &&
                 (text_is_one_of(items.key, COLUMN_KEYS) || points_is_time(first)));
        } else {
            /* {"cpu": {"value": 5}} is a field named cpu. */
            bool is_plain_value = text_length(scope.innermost) > 0 &&
                                  !text_is_one_of(scope.innermost, "data") &&
                                  text_is_one_of(items.key, "value|doubleValue|int64Value");

            fields->list[fields->count++] =
                (struct field){.scope = scope,
                               .key = is_plain_value ? scope.innermost : items.key,
                               .value = items.value};
        }
    }
}

/* The field named `wanted`, or the time if that is NULL. Returns the count if there is none. */
static size_t find_field(const struct fields *fields, const char *wanted)
{
    for (struct text names = text_of(wanted ? wanted : TIME_KEYS); names.at < names.end;) {
        struct text name = text_take(&names, '|');

        for (size_t i = 0; i < fields->count; i++)
            if (text_length(fields->list[i].key) == text_length(name) &&
                strncasecmp(fields->list[i].key.at, name.at, text_length(name)) == 0)
                return i;
    }
    /* When a measurement began is its time only if the record has no other. */
    for (int pass = 0; !wanted && pass < 2; pass++)
        for (size_t i = 0; i < fields->count; i++)
            if (text_has_word(fields->list[i].key,
                              pass == 0 ? "time|timestamp|date" : START_WORDS) &&
                (pass > 0 || !text_has_word(fields->list[i].key, START_WORDS)) &&
                points_is_time(fields->list[i].value))
                return i;
    return fields->count;
}

static bool has_time(const struct fields *fields, const char *time_column)
{
    return find_field(fields, time_column) < fields->count;
}

/* k6 puts notes with no time among its records, and starts with one. */
bool records_detect(struct export_reader *reader, struct text array)
{
    for (struct json_items items = json_items_of(&reader->scan, array);
         items.count <= MAX_LEADING_NOTES && json_next(&items) && text_first(items.value) == '{';) {
        struct fields fields = {.count = 0};

        flatten(&reader->scan, (struct scope){0}, items.value, &fields);
        if (fields.holds_samples ||
            text_first(json_member(&reader->scan, items.value, "metric|schema")) == '{')
            return false;
        if (has_time(&fields, reader->options->time_column))
            return true;
    }
    return false;
}

static void add_cell(struct buffer *table, struct text text, bool is_last)
{
    size_t start = table->length;

    json_append_unescaped(table, text);
    for (size_t i = start; i < table->length; i++)
        if (table->data[i] == '"' || (i == start && table->data[i] == '#'))
            table->data[i] = '\'';
    buffer_add(table, is_last ? "\n" : "\t");
}

/* Goes through records, or rows. Their times may be outside them: as their keys, or in a list. */
struct cursor {
    struct json_items records, times;
    const struct fields *heading; /* names the cells of rows */
    const char *time_column;
    size_t notes; /* objects with no time, which have been skipped */
};

static bool take_record(struct cursor *cursor, struct fields *fields)
{
    struct json_items *records = &cursor->records;

    fields->count = 0;
    fields->holds_samples = false;
    if (!json_next(records))
        return false;
    if (records->opener == '{' || json_next(&cursor->times))
        fields->list[fields->count++] =
            (struct field){.key = text_of("time"),
                           .value = records->opener == '{' ? records->key : cursor->times.value};

    size_t first = fields->count;
    flatten(records->scan, (struct scope){0}, records->value, fields);
    if (text_first(records->value) == '[') {
        fields->count = min_size(fields->count, first + cursor->heading->count);
        for (size_t i = first; i < fields->count; i++)
            fields->list[i] = (struct field){.scope = cursor->heading->list[i - first].scope,
                                             .key = cursor->heading->list[i - first].key,
                                             .value = fields->list[i].value};
    }
    return true;
}

static bool next_record(struct cursor *cursor, struct fields *fields)
{
    for (; take_record(cursor, fields); cursor->notes++) {
        /* Unless the records start with a note, one with no time is damaged, and is refused. */
        if ((cursor->records.count > 1 && cursor->notes == 0) ||
            text_first(cursor->records.value) != '{' || has_time(fields, cursor->time_column))
            return true;
    }
    return false;
}

/* A field may be left out of any record, so the columns need a pass of their own. */
static bool collect_columns(struct task *task, struct cursor cursor, struct fields *columns)
{
    for (struct fields fields; next_record(&cursor, &fields);) {
        for (size_t i = 0; i < fields.count; i++) {
            if (find_same(columns, &fields.list[i]))
                continue;
            if (columns->count + 1 == MAX_FIELDS)
                return task_fail(
                    task, FAULT_TOO_LARGE, NO_LOCATION,
                    "the records have %d fields or more: export only the time and the load",
                    MAX_FIELDS);
            columns->list[columns->count++] = fields.list[i];
        }
    }
    if (cursor.notes > 0)
        task_warn(task, "empty_rows", cursor.notes,
                  arena_printf(&task->arena, "left out %zu record%s with no time", cursor.notes,
                               plural(cursor.notes)));
    return task_ok(task);
}

/* Columns that share a key are told apart by the objects that they are in: cpu.max and mem.max. */
static void name_columns(struct task *task, const struct fields *columns, struct fields *names)
{
    *names = *columns;
    for (size_t i = 0; i < columns->count; i++) {
        const struct field *column = &columns->list[i];
        struct text outermost = column->scope.outermost, innermost = column->scope.innermost;
        struct buffer name = {.arena = &task->arena};
        size_t namesakes = 0;

        for (size_t j = 0; j < columns->count; j++)
            namesakes += text_equals(columns->list[j].key, column->key);
        if (namesakes == 1)
            continue;
        if (text_length(outermost) > 0 && outermost.at != innermost.at)
            buffer_printf(&name, "%.*s.", PRINT_TEXT(outermost));
        if (text_length(innermost) > 0 && innermost.at != column->key.at)
            buffer_printf(&name, "%.*s.", PRINT_TEXT(innermost));
        buffer_append(&name, column->key.at, text_length(column->key));
        names->list[i].key = buffer_contents(&name);
    }
}

static void write_rows(struct cursor cursor, const struct fields *columns,
                       const struct fields *names, struct buffer *table)
{
    for (size_t i = 0; i < names->count; i++)
        add_cell(table, names->list[i].key, i + 1 == names->count);
    for (struct fields fields; next_record(&cursor, &fields);) {
        for (size_t i = 0; i < columns->count; i++) {
            const struct field *field = find_same(&fields, &columns->list[i]);
            bool is_empty = !field || text_is_one_of(field->value, "null");

            add_cell(table, is_empty ? text_of("") : json_unquote(field->value),
                     i + 1 == columns->count);
        }
    }
}

/* Moves the table's series into the export's, under the name of their place. */
static bool adopt_series(struct export_reader *reader, const struct place *place,
                         struct recording *table)
{
    struct recording *recording = reader->recording;

    for (struct series *series = table->series;
         series && series < table->series + table->series_count; series++) {
        names_describe(reader, place);
        buffer_printf(&reader->name, "%s%s", reader->name.length > 0 ? " " : "", series->name);

        struct series *adopted = names_series(reader, false);
        if (!adopted)
            return false;
        adopted->samples = series->samples;
        series->samples.data = NULL;
        /* The lines were those of our own table, which the caller has never seen. */
        for (size_t i = 0; i < series_length(adopted); i++)
            series_samples(adopted)[i].line = 0;
    }
    recording->sample_count += table->sample_count;
    recording->timeline = table->timeline;
    recording->holds_events = table->holds_events;
    recording->holds_jobs = table->holds_jobs;
    recording->source = table->source;
    recording_free(table);
    return true;
}

bool records_read(struct export_reader *reader, const struct place *place, struct text heading,
                  struct text times)
{
    struct task *task = reader->task;
    struct trace_options options = *reader->options;
    struct buffer text = {.arena = &task->arena};
    struct fields cells = {.count = 0}, columns = {.count = 0}, names;
    struct cursor cursor = {.records = json_items_of(&reader->scan, place->value),
                            .times = json_items_of(&reader->scan, times),
                            .heading = &cells,
                            .time_column = options.time_column};
    struct recording table = {0};

    for (struct json_items items = json_items_of(&reader->scan, heading);
         cells.count < MAX_FIELDS && json_next(&items);) {
        struct text name = json_member(&reader->scan, items.value, "name|text");

        cells.list[cells.count++] =
            (struct field){.scope = {.path_hash = items.count},
                           .key = json_unquote(text_length(name) > 0 ? name : items.value)};
    }
    if (!collect_columns(task, cursor, &columns))
        return false;
    name_columns(task, &columns, &names);
    if (names.count < 2 && options.aggregate != AGGREGATE_COUNT)
        return true; /* times with no values */

    size_t time = find_field(&names, options.time_column);
    if (time < names.count && (options.time_column || !options.end_column))
        options.time_column =
            arena_copy(&task->arena, names.list[time].key.at, text_length(names.list[time].key));
    if (options.column && find_field(&names, options.column) == names.count) {
        options.series = options.series ? options.series : options.column;
        options.column = NULL;
    } else {
        reader->used_columns = true;
    }
    options.every_column = true;
    options.decimal_mark = DECIMAL_POINT;
    write_rows(cursor, &columns, &names, &text);
    if (!task_ok(task))
        return false;
    if (!table_read(task, buffer_contents(&text), &options, &table)) {
        fault_prefix(&task->fault,
                     "with the records' names as line 1, and each record as a line after it");
        task->fault.line = 0;
        return false;
    }
    buffer_free(&text);
    return adopt_series(reader, place, &table);
}
