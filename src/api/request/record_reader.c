#include "api/request/record_reader.h"

#include <strings.h>

#include "base/buffer.h"

const struct setting *record_field_named(const struct record_kind *kind, const char *name)
{
    for (const struct setting *field = kind->fields; field->name; field++)
        if (strcasecmp(field->name, name) == 0)
            return field;
    return NULL;
}

const char *record_field_names(const struct record_reader *reader)
{
    struct buffer names = {.arena = &reader->task->arena};

    for (const struct setting *field = reader->kind->fields; field->name; field++)
        buffer_printf(&names, "%s%s", names.length > 0 ? ", " : "", field->name);
    return buffer_text(&names);
}

bool record_refuse_field(const struct record_reader *reader, const char *name)
{
    const char *meant = settings_suggest(reader->kind->fields, name);

    return task_fail(reader->task, FAULT_UNKNOWN_PARAMETER, IN_FIELD(name),
                     "'%.60s' is not a field: %s%s%s", name,
                     meant ? "did you mean " : "give any of ",
                     meant ? meant : record_field_names(reader), meant ? "?" : "");
}

void *record_add(const struct record_reader *reader, const void *blank)
{
    const struct record_kind *kind = reader->kind;
    struct record_list *list = reader->list;

    if (list->count < kind->most)
        return memcpy((char *)list->all + list->count++ * kind->size, blank, kind->size);
    fault_set(&reader->task->fault, FAULT_INVALID_PARAMETER, IN_FIELD(kind->parameter),
              "there may be %zu %ss: leave some out", kind->most, kind->noun);
    return NULL;
}

const char *record_option_name(const struct record_reader *reader, const char *name)
{
    return arena_printf(&reader->task->arena, "%s.%s", reader->kind->parameter, name);
}
