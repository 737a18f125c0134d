#include "api/request/json_body.h"

#include "json/scan.h"
#include "trace/export/export.h"
#include "trace/file.h"

/* Reading JSON may take this much memory, besides the text itself. */
enum { JSON_BYTES_PER_BYTE = 4, JSON_BYTES_FREE = 24 << 20 };

static bool read_request(struct task *task, const struct operation *operation, struct text body,
                         struct parameters *parameters)
{
    struct document document;
    const char *name;
    json_t *value;

    if (!document_parse(task, body, &document))
        return false;
    if (json_is_array(document.root))
        return parameters_read_member(task, operation->takes, &document, "load", document.root,
                                      parameters);
    json_object_foreach(document.root, name, value)
        if (!parameters_read_member(task, operation->takes, &document, name, value, parameters))
            return false;
    return true;
}

/* A request starts with a number, or with a parameter that holds no object and no nested array. */
static bool starts_like_request(struct text json)
{
    json = text_trim(json);
    if (text_skip(&json, "{")) {
        json = text_trim(json);
        if (!text_skip(&json, "\"") || !parameter_named(text_take(&json, '"')))
            return false;
        text_take(&json, ':');
        json = text_trim(json);
    }
    text_skip(&json, "[");
    return !json_is_container(text_trim(json));
}

/* What the members of the outermost object suggest. */
struct survey {
    bool has_model; /* a parameter of the fleet or its costs, which an export would ignore */
    bool has_load, is_nested;
};

static struct survey survey_members(struct task *task, struct text json)
{
    struct task scratch = {.arena = {.budget = task->arena.budget}, .limits = task->limits};
    struct survey survey = {0};
    struct json_scan scan;

    json = text_trim(json);
    if (json_scan_begin(&scratch, json, &scan)) {
        for (struct json_items items = json_items_of(&scan, json);
             json_next(&items) && items.count < 1000;) {
            const struct setting *parameter = parameter_named(items.key);

            survey.has_load |= parameter == &parameter_table[PARAMETER_load];
            survey.has_model |=
                parameter &&
                (parameter->group &
                 ~(unsigned)(GROUP_TRACE | GROUP_FILE | GROUP_CLOCK | GROUP_FORMAT)) &&
                !(parameter->kind == SETTING_PER_STEP && json_is_container(items.value));
            survey.is_nested |= text_first(items.value) == '{' ||
                                json_is_container(json_element(&scan, items.value, 0));
        }
    }
    arena_clear(&scratch.arena, NULL);
    return survey;
}

/*
 * JSON is a request or an export. Its start nearly always tells which, but an export may start with
 * "load", and a request with a misspelt name. So when one reading fails, the other is tried.
 */
static bool read_json(struct task *task, const struct operation *operation, struct text body,
                      struct input *input, struct source *source)
{
    struct parameters before = input->parameters;
    bool tried_request = starts_like_request(body);

    if (tried_request && read_request(task, operation, body, &input->parameters))
        return true;

    struct fault as_request = task->fault;
    struct survey survey = {0};
    if (tried_request) {
        survey = survey_members(task, body);
        if (survey.has_model || task->arena.state != ARENA_OK ||
            (as_request.code != FAULT_BAD_JSON && as_request.code != FAULT_UNKNOWN_PARAMETER))
            return false;
        task->fault = (struct fault){0};
        input->parameters = before;
    }
    if (export_read(task, body, &source->options, &source->recording)) {
        source->file = body;
        return file_check_reading(task, body, &source->options, &source->recording);
    }
    if (tried_request && (task_ok(task) || task->fault.code == FAULT_BAD_JSON ||
                          task->fault.code == FAULT_UNREADABLE_BODY)) {
        task->fault = as_request;
        return false;
    }
    if (!task_ok(task))
        return false;
    survey = survey_members(task, body);
    return survey.is_nested && !survey.has_model && !survey.has_load
               ? export_refuse_unknown(task)
               : read_request(task, operation, body, &input->parameters);
}

bool json_body_read(struct task *task, const struct operation *operation, struct text body,
                    struct input *input, struct source *source)
{
    struct arena *arena = &task->arena;
    size_t limit = arena->bytes_held + JSON_BYTES_PER_BYTE * text_length(body) + JSON_BYTES_FREE;

    arena->limit = limit;

    bool read = read_json(task, operation, body, input, source);
    arena->limit = 0;
    if (arena->state != ARENA_TOO_LARGE || (arena->budget && limit > arena->budget->limit / 2))
        return read;
    arena->state = ARENA_OK;
    task->fault = (struct fault){0};
    return task_fail(
        task, FAULT_TOO_LARGE, NO_LOCATION,
        "the JSON has too many samples for its size: add the series up in the query that "
        "exports them, or send CSV");
}
