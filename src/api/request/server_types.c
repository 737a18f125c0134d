#include "api/request/server_types.h"

#include "trace/file.h"
#include "trace/table/survey.h"

#define TYPE(...) SETTING(struct server_type, __VA_ARGS__)
#define SERVER_COUNT WHOLE_BETWEEN(0, RS_MAX_SERVERS)

static const struct setting type_table[] = {
    TYPE(name, TEXT, .help = "For the reply"),
    TYPE(server_capacity, NUMBER, POSITIVE),
    TYPE(server_price, PER_STEP, NOT_NEGATIVE),
    TYPE(power_up_cost, NUMBER, NOT_NEGATIVE),
    TYPE(boot_seconds, DURATION, BETWEEN(0, 86400)),
    TYPE(max_servers, PER_STEP, SERVER_COUNT),
    TYPE(min_servers, PER_STEP, SERVER_COUNT),
    TYPE(initial_servers, NUMBER, SERVER_COUNT),
    {0},
};

static const struct setting *find_field(struct task *task, const char *name)
{
    for (const struct setting *setting = type_table; setting->name; setting++)
        if (strcasecmp(setting->name, name) == 0)
            return setting;
    fault_set(&task->fault, FAULT_UNKNOWN_PARAMETER, IN_FIELD(name),
              "a type has no '%.60s': give name, server_capacity, server_price, power_up_cost or "
              "boot_seconds, and any of max_servers, min_servers and initial_servers",
              name);
    return NULL;
}

static struct server_type *add_type(struct task *task, struct server_types *types)
{
    if (types->count == MIX_MAX_TYPES) {
        fault_set(&task->fault, FAULT_INVALID_PARAMETER, IN_FIELD("server_types"),
                  "a mix may have %d types: leave some out", MIX_MAX_TYPES);
        return NULL;
    }
    types->all[types->count] = (struct server_type){.server_capacity = NAN,
                                                    .power_up_cost = NAN,
                                                    .boot_seconds = NAN,
                                                    .server_price = {.value = NAN},
                                                    .max_servers = {.value = RS_MAX_SERVERS}};
    return &types->all[types->count++];
}

static bool check_last(struct task *task, const struct server_types *types)
{
    const struct server_type *type = &types->all[types->count - 1];
    const char *missing = isnan(type->power_up_cost) && isnan(type->boot_seconds)
                              ? "power_up_cost or boot_seconds"
                              : NULL;

    missing = isnan(type->server_price.value) ? "server_price" : missing;
    missing = isnan(type->server_capacity) ? "server_capacity" : missing;
    if (missing || !type->name)
        return task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD("server_types"),
                         "it needs %s: add that", type->name ? missing : "a name");
    for (const struct server_type *other = types->all; other < type; other++)
        if (strcmp(other->name, type->name) == 0)
            return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD("server_types"),
                             "the name '%.60s' is taken: change it", type->name);
    return true;
}

static bool read_objects(struct task *task, json_t *array, struct server_types *types)
{
    const struct document nested = {0}; /* only a document's outermost arrays are bulk arrays */

    for (size_t i = 0; i < json_array_size(array); i++) {
        struct server_type *type = add_type(task, types);
        const char *name;
        json_t *value;

        json_object_foreach(json_array_get(array, i), name, value) {
            const struct setting *field = type ? find_field(task, name) : NULL;

            if (!field || !setting_read_json(task, field, &nested, value, type))
                return false;
        }
        if (!type || !check_last(task, types))
            return false;
    }
    return true;
}

static bool read_row(struct task *task, const struct row *heading, const struct row *row,
                     struct server_type *type)
{
    for (size_t column = 0; column < row_width(row); column++) {
        struct text cell = row->cells[column];
        const struct setting *field =
            text_length(cell) > 0 ? find_field(task, row_cell(heading, column).at) : NULL;

        if (field && field->kind != SETTING_TEXT && strchr(cell.at, ','))
            return task_fail(task, FAULT_INVALID_PARAMETER, FIELD_ON_LINE(field->name, row->line),
                             "%s is '%.*s': write it with a decimal point and no commas",
                             field->name, PRINT_TEXT(cell));
        if (field ? !setting_parse(task, field, cell.at, type) : !task_ok(task))
            return false;
    }
    return true;
}

static bool read_table(struct task *task, struct text file, struct server_types *types)
{
    struct preview preview;

    if (!survey_table(task, file, &(struct trace_options){0}, &preview))
        return false;
    if (!preview.heading)
        return task_fail(
            task, FAULT_INVALID_PARAMETER, IN_FIELD("server_types"),
            "the table needs a heading such as name,server_capacity,server_price,boot_seconds");
    for (size_t i = 0; i < preview.heading->count; i++)
        for (size_t j = 0; j < i && text_length(preview.heading->cells[i]) > 0; j++)
            if (strcasecmp(preview.heading->cells[i].at, preview.heading->cells[j].at) == 0)
                return task_fail(task, FAULT_REPEATED_PARAMETER, IN_FIELD("server_types"),
                                 "two columns are named '%.60s': keep one",
                                 preview.heading->cells[i].at);
    for (size_t i = preview.first_data; i < preview.row_count; i++) {
        struct server_type *type = add_type(task, types);

        if (!type || !read_row(task, preview.heading, &preview.rows[i], type) ||
            !check_last(task, types))
            return false;
    }
    return true;
}

static bool read_file(struct task *task, struct text file, struct server_types *types)
{
    struct document document;

    if (!file_is_json(file))
        return read_table(task, file, types);
    if (!document_parse(task, file, &document))
        return false;
    return read_objects(task,
                        json_object_size(document.root) == 1
                            ? json_object_get(document.root, "server_types")
                            : document.root,
                        types);
}

bool server_types_read(struct task *task, struct records records, struct server_types *types)
{
    types->count = 0;
    if (records.array ? read_objects(task, records.array, types)
                      : read_file(task, records.file, types))
        return types->count > 0 ||
               task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD("server_types"),
                         "server_types has no types: give an array with an object for each");
    fault_prefix(&task->fault,
                 types->count > 0
                     ? arena_printf(&task->arena, "in server_types, at type %zu", types->count)
                     : "in server_types");
    return false;
}
