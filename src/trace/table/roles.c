#include "trace/table/roles.h"

#include "trace/table/identifiers.h"
#include "trace/table/labels.h"
#include "trace/table/time_column.h"

#define INDEX_WORDS \
    "#|index|idx|id|i|n|no|no.|nr|row|step|sample|table|key|unnamed: 0|minute|hour|day"
#define PRICE_WORDS "price|prices|tariff|carbon|preis"

#define PERIOD_WORDS "interval|period|step|granularity|resolution|duration|window"

/* Whether at most one column besides the time holds numbers. */
static bool is_only_number(const struct picker *picker)
{
    size_t numbers = 0;

    for (size_t i = 0; i < picker->columns->count; i++)
        numbers += i != picker->columns->time && picker->columns->all[i].kind == CELL_NUMBER;
    return numbers < 2;
}

/* Such a column only repeats how long a step is. */
static bool is_step_length(const struct picker *picker, size_t i)
{
    const struct preview *preview = picker->preview;
    struct text first = row_cell(&preview->rows[preview->first_data], i);

    if (is_only_number(picker) || picker->columns->time == NO_COLUMN ||
        preview->first_data + 1 == preview->row_count ||
        !text_has_word(text_of(picker->columns->all[i].name), PERIOD_WORDS))
        return false;
    for (size_t row = preview->first_data + 1; row < preview->row_count; row++)
        if (!text_equals(row_cell(&preview->rows[row], i), first))
            return false;
    return true;
}

static bool could_be_load(const struct picker *picker, size_t i)
{
    const struct preview *preview = picker->preview;
    const struct column *column = &picker->columns->all[i];
    bool headed = preview->heading && text_length(row_cell(preview->heading, i)) > 0;

    if (column->role != IGNORED || column->is_identifier || is_step_length(picker, i))
        return false;
    if (column->kind == CELL_MISSING)
        return headed && !preview->complete; /* its numbers may start further down */
    if (column->kind != CELL_NUMBER || picker->columns->count == 1)
        return column->kind == CELL_NUMBER;
    if (time_column_has_twin(picker, i))
        return false;
    if (headed)
        return !text_is_one_of(text_of(column->name), INDEX_WORDS) ||
               !profile_of(preview, i).rising ||
               (picker->columns->time != NO_COLUMN && !profile_of(preview, i).varies &&
                is_only_number(picker));
    return i > 0 || !(preview->heading || profile_of(preview, i).counting);
}

static bool is_price(const struct column *column)
{
    return column->kind == CELL_NUMBER && text_has_word(text_of(column->name), PRICE_WORDS);
}

static bool is_not_price(const struct column *column)
{
    return !is_price(column);
}

static bool is_named_load(const struct column *column)
{
    return text_is_one_of(text_of(column->name), "load|value|_value|metric_value");
}

/* Narrows the candidates for the load to those that are preferred, if there are 1 to `most`. */
static void prefer(struct columns *columns, bool (*is_preferred)(const struct column *),
                   size_t most)
{
    size_t count = 0;

    for (size_t i = 0; i < columns->count; i++)
        count += columns->all[i].role == LOAD && is_preferred(&columns->all[i]);
    if (count == 0 || count > most)
        return;
    for (size_t i = 0; i < columns->count; i++)
        if (columns->all[i].role == LOAD && !is_preferred(&columns->all[i]))
            columns->all[i].role = IGNORED;
    columns->load_count = count;
}

/* The columns of numbers, or all of them if there are none. */
static const char *list_for_load(const struct picker *picker)
{
    struct buffer list = {.arena = &picker->task->arena};

    for (size_t i = 0; i < picker->columns->count; i++)
        if (picker->columns->all[i].kind == CELL_NUMBER && picker->columns->all[i].role == IGNORED)
            list_choice(picker->task, &list, picker->columns->all[i].name);
    return list.length > 0 ? buffer_text(&list) : picker_list(picker, IGNORED, true);
}

static bool guess_load(const struct picker *picker)
{
    struct columns *columns = picker->columns;
    const struct trace_options *options = picker->options;
    bool has_text = false;

    for (size_t i = 0; i < columns->count; i++) {
        has_text |= columns->all[i].kind == CELL_TEXT &&
                    !text_is_one_of(text_of(columns->all[i].name), "unit");
        if (could_be_load(picker, i)) {
            columns->all[i].role = LOAD;
            columns->load_count++;
        }
    }
    if (columns->load_count == 0)
        return task_fail(
            picker->task, FAULT_INVALID_TRACE, IN_FIELD("column"),
            "no column holds %s: %s add one with numbers, or set column to one of %s",
            options->subject ? options->subject : "load",
            options->subject
                ? "either"
                : "if each row is a request or a job, set aggregate to count. Otherwise",
            list_for_load(picker));
    if (options->reads_prices || !options->series)
        prefer(columns, options->reads_prices ? is_price : is_not_price, SIZE_MAX);
    prefer(columns, is_named_load, 1);

    /* Rows that match `series` are added up, which must not add one column to another. */
    bool series_may_choose =
        options->series ? !adds_rows_up(options) || !has_text : options->every_column;
    return columns->load_count == 1 || series_may_choose || options->combine != COMBINE_NONE ||
           task_fail(picker->task, FAULT_AMBIGUOUS_TRACE, IN_FIELD("column"),
                     "%zu columns hold numbers: %sset column to one of %s", columns->load_count,
                     options->subject ? ""
                                      : "set aggregate to count if each row is a request or a job, "
                                        "set combine to sum or max, or ",
                     picker_list(picker, LOAD, false));
}

static void warn_of_unused_price(const struct picker *picker)
{
    const struct columns *columns = picker->columns;
    struct task *task = picker->task;

    for (size_t i = 0; !picker->options->has_price && i < columns->count; i++)
        if (columns->all[i].role == IGNORED && is_price(&columns->all[i]))
            task_warn(task, "unused_price", 1,
                      arena_printf(
                          &task->arena,
                          "column '%.60s' is not used: if it is the price, set price_column to it",
                          columns->all[i].name));
}

bool roles_assign(struct task *task, const struct preview *preview,
                  const struct trace_options *options, struct columns *columns)
{
    struct picker picker = {
        .task = task, .preview = preview, .options = options, .columns = columns};
    size_t load = 0;

    *columns =
        (struct columns){.all = arena_alloc(&task->arena, preview->width, sizeof *columns->all),
                         .count = preview->width,
                         .time = NO_COLUMN,
                         .time_of_day = NO_COLUMN,
                         .end = NO_COLUMN};
    if (!columns->all)
        return false;
    for (size_t i = 0; i < columns->count; i++) {
        const char *name = preview->heading ? row_cell(preview->heading, i).at : "";
        columns->all[i] =
            (struct column){.name = *name ? name : arena_printf(&task->arena, "%zu", i + 1),
                            .kind = preview_kind(preview, i, preview->first_data)};
    }
    if (options->column) {
        if (!picker_find(&picker, "column", options->column, &load))
            return false;
        columns->all[load].role = LOAD;
        columns->load_count = 1;
    }
    for (size_t i = 0, other = 0; i < ARRAY_LENGTH(options->other_columns); i++)
        if (options->other_columns[i] &&
            columns_look_up(columns, options->other_columns[i], &other) == 1 &&
            columns->all[other].role == IGNORED)
            columns->all[other].role = COMPANION;
    if (!time_column_assign(&picker))
        return false;
    identifiers_mark(&picker);
    if (!options->column && options->aggregate != AGGREGATE_COUNT && !guess_load(&picker))
        return false;
    labels_assign(preview, options, columns);
    warn_of_unused_price(&picker);
    return true;
}
