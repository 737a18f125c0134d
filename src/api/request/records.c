#include "api/request/records.h"

#include "api/request/record_table.h"
#include "trace/file.h"

static bool read_member(const struct record_reader *reader, const char *name, json_t *value,
                        void *record)
{
    const struct document nested = {0}; /* only a document's outermost arrays are bulk arrays */
    const struct setting *field = record_field_named(reader->kind, name);
    struct buffer words = {.arena = &reader->task->arena};

    if (!field)
        return record_refuse_field(reader, name);
    if (field->group != FIELD_OF_WORDS || !json_is_array(value))
        return setting_read_json(reader->task, field, &nested, value, record);
    for (size_t i = 0; i < json_array_size(value); i++) {
        const json_t *word = json_array_get(value, i);

        buffer_printf(&words, "%s ",
                      json_is_string(word) ? json_string_value(word) : document_type_name(word));
    }
    return setting_parse(reader->task, field, buffer_text(&words), record);
}

static bool read_objects(const struct record_reader *reader, json_t *array)
{
    if (!json_is_array(array))
        return task_fail(reader->task, FAULT_INVALID_PARAMETER, IN_FIELD(reader->kind->parameter),
                         "the JSON must be an array, with an object for each %s",
                         reader->kind->noun);
    for (size_t i = 0; i < json_array_size(array); i++) {
        void *record = record_add(reader, reader->kind->blank);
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

static bool read_json(const struct record_reader *reader, struct text file)
{
    struct document document;

    if (!document_parse(reader->task, file, &document))
        return false;

    json_t *wrapped = json_object_get(document.root, reader->kind->parameter);
    json_t *array = wrapped && json_object_size(document.root) == 1 ? wrapped : document.root;

    return read_objects(reader, document_numbers(&document, array) ? NULL : array);
}

/* Two options are about the table itself, and each of the others must name a field. */
static bool read_options(const struct record_reader *reader, bool is_table, struct parameters *own)
{
    struct file_options options = reader->input->file_options;

    for (size_t i = 0; i < options.count; i++) {
        const char *name = file_option_for(options, i, reader->kind->parameter);

        if (!name)
            continue;
        if (text_is_one_of(text_of(name), "decimal_mark|date_order") &&
            parameter_named(text_of(name))) {
            if (!setting_parse(reader->task, parameter_named(text_of(name)), options.all[i].value,
                               own))
                return false;
        } else if (!record_field_named(reader->kind, name)) {
            return record_refuse_field(reader, name);
        } else if (!is_table) {
            return task_fail(
                reader->task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD(options.all[i].name),
                "%.60s is for a table, and this is JSON: leave it out", options.all[i].name);
        }
    }
    return true;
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
                      const struct input *input, struct record_list *list)
{
    struct record_reader reader = {.task = task, .kind = kind, .input = input, .list = list};
    struct parameters own = input->parameters;
    bool is_table = !records.array && !file_is_json(records.file);

    *list = (struct record_list){.all = arena_alloc(&task->arena, kind->most, kind->size)};
    if (!list->all)
        return false;

    bool read = read_options(&reader, is_table, &own);

    list->date_order = (enum date_order)own.date_order;
    if (read && is_table)
        read = record_table_read(&reader, records.file, own.decimal_mark);
    else if (read)
        read =
            records.array ? read_objects(&reader, records.array) : read_json(&reader, records.file);
    if (read)
        return true;
    file_option_rename(task, "decimal_mark", record_option_name(&reader, "decimal_mark"));
    if (list->count > 0 && task->fault.code != FAULT_AMBIGUOUS_TRACE)
        return record_list_blame(task, kind, list->count - 1, NULL);
    fault_prefix(&task->fault, arena_printf(&task->arena, "in %s", kind->parameter));
    return false;
}
