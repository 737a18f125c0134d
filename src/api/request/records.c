#include "api/request/records.h"

#include <strings.h>

#include "base/minmax.h"
#include "trace/file.h"
#include "trace/table/conventions.h"
#include "trace/table/rows.h"

/* A title or a note may stand above the heading. */
enum { MOST_ROWS_ABOVE_HEADING = 20 };

struct reader {
    struct task *task;
    const struct record_kind *kind;
    struct record_list *list;
};

/* "Server Capacity" and "server-capacity" both become server_capacity. */
static const char *as_field_name(struct arena *arena, struct text heading)
{
    struct buffer name = {.arena = arena};

    for (const char *at = heading.at; at < heading.end && *at != '(' && *at != '['; at++) {
        if (is_letter(*at) || is_digit(*at))
            buffer_printf(&name, "%s%c", name.length > 0 && strchr(" _-.", at[-1]) ? "_" : "",
                          *at | 0x20);
    }
    return buffer_text(&name);
}

static const struct setting *field_named(const struct record_kind *kind, const char *name)
{
    for (const struct setting *field = kind->fields; field->name; field++)
        if (strcasecmp(field->name, name) == 0)
            return field;
    return NULL;
}

static const char *list_fields(const struct reader *reader)
{
    struct buffer names = {.arena = &reader->task->arena};

    for (const struct setting *field = reader->kind->fields; field->name; field++)
        buffer_printf(&names, "%s%s", names.length > 0 ? ", " : "", field->name);
    return buffer_text(&names);
}

static bool refuse_unknown_field(const struct reader *reader, const char *name)
{
    const char *meant = settings_suggest(reader->kind->fields, name);

    return task_fail(reader->task, FAULT_UNKNOWN_PARAMETER, IN_FIELD(name),
                     "'%.60s' is not a field: %s%s%s", name,
                     meant ? "did you mean " : "give any of ", meant ? meant : list_fields(reader),
                     meant ? "?" : "");
}

static void *add_record(const struct reader *reader)
{
    const struct record_kind *kind = reader->kind;
    struct record_list *list = reader->list;

    if (list->count < kind->most)
        return memcpy((char *)list->all + list->count++ * kind->size, kind->blank, kind->size);
    fault_set(&reader->task->fault, FAULT_INVALID_PARAMETER, IN_FIELD(kind->parameter),
              "there may be %zu %ss: leave some out", kind->most, kind->noun);
    return NULL;
}

static bool read_member(const struct reader *reader, const char *name, json_t *value, void *record)
{
    const struct document nested = {0}; /* only a document's outermost arrays are bulk arrays */
    const struct setting *field = field_named(reader->kind, name);
    struct buffer words = {.arena = &reader->task->arena};

    if (!field)
        return refuse_unknown_field(reader, name);
    if (field->group != FIELD_OF_WORDS || !json_is_array(value))
        return setting_read_json(reader->task, field, &nested, value, record);
    for (size_t i = 0; i < json_array_size(value); i++) {
        const json_t *word = json_array_get(value, i);

        buffer_printf(&words, "%s ",
                      json_is_string(word) ? json_string_value(word) : document_type_name(word));
    }
    return setting_parse(reader->task, field, buffer_text(&words), record);
}

static bool read_objects(const struct reader *reader, json_t *array)
{
    if (!json_is_array(array))
        return task_fail(reader->task, FAULT_INVALID_PARAMETER, IN_FIELD(reader->kind->parameter),
                         "the JSON must be an array, with an object for each %s",
                         reader->kind->noun);
    for (size_t i = 0; i < json_array_size(array); i++) {
        void *record = add_record(reader);
        const char *name;
        json_t *value;

        if (!record)
            return false;
        json_object_foreach(json_array_get(array, i), name, value)
            if (!read_member(reader, name, value, record))
                return false;
    }
    return true;
}

static bool read_json(const struct reader *reader, struct text file)
{
    struct document document;

    if (!document_parse(reader->task, file, &document))
        return false;

    json_t *wrapped = json_object_get(document.root, reader->kind->parameter);
    json_t *array = wrapped && json_object_size(document.root) == 1 ? wrapped : document.root;

    return read_objects(reader, document_numbers(&document, array) ? NULL : array);
}

struct table {
    struct text file;
    char delimiter;
    size_t heading_line, width;
    const struct setting **fields; /* of each column, or NULL */
    struct conventions conventions;
};

static struct rows rows_of(const struct reader *reader, const struct table *table)
{
    return (struct rows){.task = reader->task, .rest = table->file, .delimiter = table->delimiter};
}

static const struct setting *field_of_heading(const struct reader *reader, struct text heading)
{
    return field_named(reader->kind, as_field_name(&reader->task->arena, heading));
}

static size_t count_fields(const struct reader *reader, const struct row *row)
{
    size_t count = 0;

    for (size_t i = 0; i < row->count; i++)
        count += is_letter(text_first(row->cells[i])) && field_of_heading(reader, row->cells[i]);
    return count;
}

/* The heading is the row that names the most fields, under the delimiter that shows the most. */
static bool find_heading(const struct reader *reader, struct table *table)
{
    struct table trial = *table;
    size_t most = 0;

    for (const char *delimiter = "\t;,| "; *delimiter; delimiter++) {
        trial.delimiter = *delimiter;

        struct rows rows = rows_of(reader, &trial);
        struct row row;

        for (size_t i = 0; i <= MOST_ROWS_ABOVE_HEADING && rows_next(&rows, &row); i++) {
            size_t count = count_fields(reader, &row);

            trial.heading_line = row.line;
            if (count > most)
                *table = trial;
            most = max_size(most, count);
        }
        rows_free(&rows);
    }
    return most > 1 ||
           task_fail(reader->task, FAULT_INVALID_PARAMETER, IN_FIELD(reader->kind->parameter),
                     "the table needs a heading that names its columns, from %s",
                     list_fields(reader));
}

/* A column that is nearly a field is more likely a slip than a note, so it is refused. */
static bool read_heading(const struct reader *reader, const struct row *row, struct table *table)
{
    struct task *task = reader->task;
    struct buffer unused = {.arena = &task->arena};

    table->width = row->count;
    table->fields = arena_alloc(&task->arena, row->count, sizeof(const struct setting *));
    for (size_t i = 0; table->fields && i < row->count; i++) {
        const char *name = as_field_name(&task->arena, row->cells[i]);
        const struct setting *field = table->fields[i] = field_of_heading(reader, row->cells[i]);

        if (!field && settings_suggest(reader->kind->fields, name))
            return refuse_unknown_field(reader, name);
        if (!field && *name)
            buffer_printf(&unused, "%s'%.*s'", unused.length > 0 ? ", " : "",
                          PRINT_TEXT(row->cells[i]));
        for (size_t other = 0; field && other < i; other++)
            if (table->fields[other] == field)
                return task_fail(task, FAULT_REPEATED_PARAMETER, IN_FIELD(reader->kind->parameter),
                                 "two columns are named '%s': keep one", field->name);
    }
    if (unused.length > 0)
        task_warn(task, "unused_column", 1,
                  arena_printf(&task->arena, "in %s, %.300s is not used: the fields are %s",
                               reader->kind->parameter, buffer_text(&unused), list_fields(reader)));
    return task_ok(task);
}

/* Turns what a spreadsheet writes into what a flag would take. */
static const char *plain_text(const struct reader *reader, struct table *table,
                              const struct setting *field, struct text cell, size_t line)
{
    struct arena *arena = &reader->task->arena;
    struct quantity quantity;

    if (field->kind == SETTING_SWITCH && text_is_one_of(cell, "yes|y|x|wahr|vrai"))
        return "true";
    if (field->kind == SETTING_SWITCH && text_is_one_of(cell, "no|n|falsch|faux"))
        return "false";
    if (field->kind == SETTING_TEXT || field->kind == SETTING_SWITCH ||
        !conventions_quantity(&table->conventions, cell, line, &quantity))
        return arena_copy(arena, cell.at, text_length(cell));
    /* "5m" is five minutes, and not five thousandths. */
    if (field->kind == SETTING_DURATION && !is_digit(cell.end[-1]))
        return arena_copy(arena, cell.at, text_length(cell));
    return arena_printf(arena, "%.17g",
                        quantity.value / (text_first(quantity.unit) == '%' ? 100 : 1));
}

static bool read_row(const struct reader *reader, struct table *table, const struct row *row)
{
    struct task *task = reader->task;
    void *record = add_record(reader);

    if (record && row_width(row) > table->width)
        return task_fail(task, FAULT_INVALID_PARAMETER,
                         FIELD_ON_LINE(reader->kind->parameter, row->line),
                         "line %zu has %zu cells but the heading has %zu: quote any cell that "
                         "holds the delimiter",
                         row->line, row_width(row), table->width);
    for (size_t i = 0; record && i < row_width(row); i++) {
        const struct setting *field = table->fields[i];

        if (!field || cell_classify(row->cells[i]) == CELL_MISSING)
            continue;

        const char *text = plain_text(reader, table, field, row->cells[i], row->line);

        if (table->conventions.read_again)
            return true;
        if (field->kind != SETTING_TEXT && strchr(text, ','))
            return task_fail(task, FAULT_INVALID_PARAMETER, FIELD_ON_LINE(field->name, row->line),
                             "%s is '%.60s': write one number, with the same decimal mark as the "
                             "others, or change decimal_mark",
                             field->name, text);
        if (!setting_parse(task, field, text, record)) {
            task->fault.line = row->line;
            return false;
        }
    }
    return record != NULL;
}

static bool read_rows(const struct reader *reader, struct table *table)
{
    struct rows rows = rows_of(reader, table);
    struct row row;
    bool read = true;

    reader->list->count = 0;
    table->conventions.read_again = false;
    while (read && !table->conventions.read_again && rows_next(&rows, &row)) {
        if (row.line == table->heading_line)
            read = read_heading(reader, &row, table);
        else if (row.line > table->heading_line && row_width(&row) > 0 &&
                 count_fields(reader, &row) < 2) /* or it repeats the heading */
            read = read_row(reader, table, &row);
    }
    rows_free(&rows);
    return read && rows_check(&rows) && task_ok(reader->task);
}

static bool read_table(const struct reader *reader, struct text file, int decimal_mark)
{
    struct table table = {
        .file = file,
        .conventions = conventions_begin(&(struct trace_options){.decimal_mark = decimal_mark})};

    return find_heading(reader, &table) && read_rows(reader, &table) &&
           (!table.conventions.read_again || read_rows(reader, &table)) &&
           conventions_resolve(reader->task, &table.conventions, table.delimiter);
}

bool record_list_blame(struct task *task, const struct record_kind *kind, size_t index,
                       const char *name)
{
    fault_prefix(&task->fault,
                 name ? arena_printf(&task->arena, "in %s, at '%.60s'", kind->parameter, name)
                      : arena_printf(&task->arena, "in %s, at %s %zu", kind->parameter, kind->noun,
                                     index + 1));
    return false;
}

bool record_list_read(struct task *task, const struct record_kind *kind, struct records records,
                      const struct parameters *given, struct record_list *list)
{
    struct reader reader = {.task = task, .kind = kind, .list = list};
    bool read;

    *list = (struct record_list){.all = arena_alloc(&task->arena, kind->most, kind->size)};
    if (!list->all)
        return false;
    if (records.array)
        read = read_objects(&reader, records.array);
    else if (file_is_json(records.file))
        read = read_json(&reader, records.file);
    else
        read = read_table(&reader, records.file, given->decimal_mark);
    if (!read && list->count > 0 && task->fault.code != FAULT_AMBIGUOUS_TRACE)
        return record_list_blame(task, kind, list->count - 1, NULL);
    if (!read)
        fault_prefix(&task->fault, arena_printf(&task->arena, "in %s", kind->parameter));
    return read;
}
