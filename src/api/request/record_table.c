#include "api/request/record_table.h"

#include <math.h>
#include <strings.h>

#include "base/minmax.h"
#include "trace/recording.h"
#include "trace/table/conventions.h"
#include "trace/table/decoration.h"
#include "trace/table/other_rows.h"
#include "trace/table/rows.h"

/* A title or a note may stand above the heading. */
enum { MOST_ROWS_ABOVE_HEADING = 20, LONGEST_HEADING = 100 };

struct table {
    struct text file;
    char delimiter;
    size_t heading_line, width;
    const struct setting **fields; /* of each column, or NULL */
    void *blank;                   /* with the values that options give to every row */
    struct conventions conventions;
};

/* "Server Capacity" and "server-capacity" both become server_capacity. */
static const char *as_field_name(struct arena *arena, struct text heading)
{
    struct buffer name = {.arena = arena};

    for (const char *at = heading.at; at < heading.end && *at != '(' && *at != '['; at++) {
        if ((is_letter(*at) || is_digit(*at)) && at - heading.at < LONGEST_HEADING)
            buffer_printf(&name, "%s%c", name.length > 0 && strchr(" _-.", at[-1]) ? "_" : "",
                          *at | 0x20);
    }
    return buffer_text(&name);
}

static struct rows rows_of(const struct record_reader *reader, const struct table *table)
{
    return (struct rows){.task = reader->task, .rest = table->file, .delimiter = table->delimiter};
}

/* The value of the file option with this name, or NULL. */
static const char *option_named(const struct record_reader *reader, const char *name)
{
    struct file_options options = reader->input->file_options;

    for (size_t i = 0; i < options.count; i++) {
        const char *option = file_option_for(options, i, reader->kind->parameter);

        if (option && strcmp(option, name) == 0)
            return options.all[i].value;
    }
    return NULL;
}

static bool is_same_name(const char *name, struct text heading)
{
    return name && strlen(name) == text_length(heading) &&
           strncasecmp(name, heading.at, text_length(heading)) == 0;
}

static const struct setting *field_of_heading(const struct record_reader *reader,
                                              struct text heading)
{
    const struct setting *field = reader->kind->fields;

    while (field->name && !is_same_name(option_named(reader, field->name), heading))
        field++;
    if (field->name)
        return field;
    field = record_field_named(reader->kind, as_field_name(&reader->task->arena, heading));
    return field && !option_named(reader, field->name) ? field : NULL;
}

static size_t count_fields(const struct record_reader *reader, const struct row *row)
{
    size_t count = 0;

    for (size_t i = 0; i < row->count; i++)
        count += is_letter(text_first(row->cells[i])) && field_of_heading(reader, row->cells[i]);
    return count;
}

/* The heading is the row that names the most fields, or else the first with the most words. */
static bool find_heading(const struct record_reader *reader, struct table *table)
{
    struct table trial = *table;
    size_t most = 0;

    for (const char *delimiter = "\t;,| "; *delimiter; delimiter++) {
        trial.delimiter = *delimiter;

        struct rows rows = rows_of(reader, &trial);
        struct row row;

        for (size_t i = 0; i <= MOST_ROWS_ABOVE_HEADING && rows_next(&rows, &row); i++) {
            size_t named = row.count > 1 ? count_fields(reader, &row) : 0;
            size_t words = *delimiter != ' ' && row_count_data(&row) == 0 ? row_width(&row) : 0;
            size_t count = (named > 1 ? named * MAX_COLUMNS : 0) + words;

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
                     record_field_names(reader));
}

static bool has_column(const struct table *table, const struct setting *field)
{
    for (size_t i = 0; i < table->width; i++)
        if (table->fields[i] == field)
            return true;
    return false;
}

static const char *list_unused(struct task *task, const struct row *heading,
                               const struct table *table)
{
    struct buffer list = {.arena = &task->arena};

    for (size_t i = 0; i < table->width; i++)
        if (!table->fields[i] && text_length(heading->cells[i]) > 0)
            list_choice(task, &list,
                        arena_printf(&task->arena, "%.*s", PRINT_TEXT(heading->cells[i])));
    return buffer_text(&list);
}

/* An option that names no column is a value for every row. Rows cannot share a name, though. */
static bool settle_field(const struct record_reader *reader, const struct row *heading,
                         struct table *table, const struct setting *field)
{
    struct task *task = reader->task;
    const char *value = option_named(reader, field->name),
               *option = record_option_name(reader, field->name);
    bool is_required = field->group == FIELD_REQUIRED;

    if (has_column(table, field) || (!is_required && (!value || strcmp(value, "none") == 0)))
        return true;
    if (value && !(is_required && field->kind == SETTING_TEXT) &&
        setting_parse(task, field, value, table->blank))
        return true;
    task->fault = (struct fault){0};

    const char *unused = list_unused(task, heading, table);

    return task_fail(task, value ? FAULT_INVALID_PARAMETER : FAULT_MISSING_PARAMETER,
                     IN_FIELD(option), "no column is named '%.60s': %s%s%s%s",
                     value ? value : field->name, *unused ? "set " : "add one",
                     *unused ? option : "", *unused ? " to one of " : "", unused);
}

/* A column that is nearly a missing field is more likely a slip than a note, so it is refused. */
static bool check_unused(const struct record_reader *reader, const struct table *table,
                         struct text heading)
{
    struct task *task = reader->task;
    const char *meant =
        settings_suggest(reader->kind->fields, as_field_name(&task->arena, heading));

    if (!meant || has_column(table, record_field_named(reader->kind, meant)) ||
        option_named(reader, meant))
        return true;
    fault_add_choice(&task->fault, arena_printf(&task->arena, "%.*s", PRINT_TEXT(heading)));
    fault_add_choice(&task->fault, "none");
    return task_fail(task, FAULT_UNKNOWN_PARAMETER, IN_FIELD(record_option_name(reader, meant)),
                     "column '%.*s' may be meant as %s: set %s to its name, or to none",
                     PRINT_TEXT(heading), meant, record_option_name(reader, meant));
}

static bool read_heading(const struct record_reader *reader, const struct row *row,
                         struct table *table)
{
    struct task *task = reader->task;

    table->fields = arena_alloc(&task->arena, row->count, sizeof(const struct setting *));
    for (table->width = 0; table->fields && table->width < row->count; table->width++) {
        const struct setting *field = field_of_heading(reader, row->cells[table->width]);

        if (field && has_column(table, field))
            return task_fail(task, FAULT_REPEATED_PARAMETER, IN_FIELD(reader->kind->parameter),
                             "two columns are named '%s': keep one", field->name);
        table->fields[table->width] = field;
    }
    for (const struct setting *field = reader->kind->fields; table->fields && field->name; field++)
        if (!settle_field(reader, row, table, field))
            return false;
    for (size_t i = 0; table->fields && i < table->width; i++)
        if (!table->fields[i] && !check_unused(reader, table, row->cells[i]))
            return false;

    const char *unused = table->fields ? list_unused(task, row, table) : "";

    task->fault.choices_size = task->fault.choices_left_out = 0;
    if (*unused)
        task_warn(task, "unused_column", 1,
                  arena_printf(&task->arena, "in %s, left out %s: the fields are %s",
                               reader->kind->parameter, unused, record_field_names(reader)));
    return task_ok(task);
}

/* Turns what a spreadsheet writes into what a flag would take. */
static const char *plain_text(const struct record_reader *reader, struct table *table,
                              const struct setting *field, struct text cell, size_t line)
{
    struct arena *arena = &reader->task->arena;
    struct quantity quantity;

    if (field->kind == SETTING_SWITCH && text_is_one_of(cell, "yes|y|x|wahr|vrai"))
        return "true";
    if (field->kind == SETTING_SWITCH && text_is_one_of(cell, "no|n|falsch|faux"))
        return "false";
    if (field->kind == SETTING_TEXT || field->kind == SETTING_SWITCH ||
        !conventions_quantity(&table->conventions, cell, line, &quantity) || isnan(quantity.value))
        return arena_copy(arena, cell.at, text_length(cell));
    /* "5m" is five minutes, and not five thousandths. */
    if (field->kind == SETTING_DURATION && !is_digit(cell.end[-1]))
        return arena_copy(arena, cell.at, text_length(cell));
    return arena_printf(arena, "%.17g",
                        quantity.value / (text_first(quantity.unit) == '%' ? 100 : 1));
}

/* A spreadsheet's error, such as #REF!, hides a value that was meant, so it does not count. */
static bool is_left_empty(struct text cell)
{
    return text_length(cell) == 0 || text_is_one_of(cell, "-|\u2013|\u2014|n/a|none|null");
}

static bool read_row(const struct record_reader *reader, struct table *table, const struct row *row)
{
    struct task *task = reader->task;
    void *record = record_add(reader, table->blank);

    if (record && row_width(row) > table->width)
        return task_fail(task, FAULT_INVALID_PARAMETER,
                         FIELD_ON_LINE(reader->kind->parameter, row->line),
                         "line %zu has %zu cells but the heading has %zu: quote any cell that "
                         "holds the delimiter",
                         row->line, row_width(row), table->width);
    for (size_t i = 0; record && i < row_width(row); i++) {
        const struct setting *field = table->fields[i];

        if (!field || is_left_empty(row->cells[i]))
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

/* Not a repeated heading, the units under the heading, or a row of totals. */
static bool is_record(const struct record_reader *reader, const struct table *table,
                      const struct row *row)
{
    char last = text_first(row_cell(row, row_width(row) - 1));

    if (row->line == table->heading_line + 1 && (last == '(' || last == '[') &&
        row_count_data(row) == 0)
        return false;
    if (text_is_one_of(row_cell(row, 0), TOTAL_WORDS)) {
        task_warn(reader->task, "summary_row", 1,
                  arena_printf(&reader->task->arena, "in %s, left out a row of totals",
                               reader->kind->parameter));
        return false;
    }
    return row_width(row) > 0 && count_fields(reader, row) < 2;
}

static bool read_rows(const struct record_reader *reader, struct table *table)
{
    struct rows rows = rows_of(reader, table);
    struct row row;
    bool read = true;

    reader->list->count = 0;
    table->conventions.read_again = false;
    while (read && !table->conventions.read_again && rows_next(&rows, &row)) {
        if (row.line == table->heading_line)
            read = read_heading(reader, &row, table);
        else if (row.line > table->heading_line && is_record(reader, table, &row))
            read = read_row(reader, table, &row);
    }
    rows_free(&rows);
    return read && rows_check(&rows) && task_ok(reader->task);
}

bool record_table_read(const struct record_reader *reader, struct text file, int decimal_mark)
{
    struct table table = {
        .blank = arena_alloc(&reader->task->arena, 1, reader->kind->size),
        .conventions = conventions_begin(&(struct trace_options){.decimal_mark = decimal_mark})};

    if (!table.blank || !decoration_redraw(reader->task, &file))
        return false;
    table.file = file;
    memcpy(table.blank, reader->kind->blank, reader->kind->size);
    return find_heading(reader, &table) && read_rows(reader, &table) &&
           (!table.conventions.read_again || read_rows(reader, &table)) &&
           conventions_resolve(reader->task, &table.conventions, table.delimiter);
}
