#include "api/request/settings.h"

#include <assert.h>
#include <math.h>

#include "base/buffer.h"
#include "base/minmax.h"
#include "base/number.h"
#include "base/timestamp.h"
#include "base/units.h"

static void *setting_target(const struct setting *setting, void *values)
{
    return (char *)values + setting->offset;
}

bool arguments_include(const struct argument *arguments, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(arguments[i].name, name) == 0)
            return true;
    return false;
}

const char *settings_suggest(const struct setting *table, const char *name)
{
    size_t best_distance = clamp_size(strlen(name) / 3, 1, 3) + 1;
    const char *best = NULL;

    for (const struct setting *setting = table; setting->name; setting++) {
        size_t distance = name_distance(name, setting->name);

        /* "capacity" is many edits from "server_capacity", but is surely what was meant. */
        if (strlen(name) > 3 && strcasestr(setting->name, name))
            distance = min_size(distance, 1);
        if (distance < best_distance) {
            best_distance = distance;
            best = setting->name;
        }
    }
    return best;
}

const struct setting *settings_find(struct task *task, const struct setting *table,
                                    const char *name)
{
    for (const struct setting *setting = table; setting->name; setting++)
        if (setting->name[0] == name[0] && strcmp(setting->name, name) == 0)
            return setting;

    const char *suggestion = settings_suggest(table, name);
    fault_set(&task->fault, FAULT_UNKNOWN_PARAMETER, IN_FIELD(name),
              "'%.60s' is not a known name: %s", name,
              suggestion ? arena_printf(&task->arena, "did you mean %s?", suggestion)
                         : "leave it out, or look the name up in rightsize --help-all");
    return NULL;
}

static const char *describe_range(struct task *task, struct range range)
{
    const char *noun = range.whole ? "a whole number" : "a number";

    if (range.min == -DBL_MAX)
        return noun;
    if (range.max == DBL_MAX)
        return arena_printf(&task->arena, "%s %s %.15g", noun,
                            range.excludes_min ? "above" : "of at least", range.min);
    return arena_printf(&task->arena, "%s %s %.15g %s %.15g", noun,
                        range.excludes_min ? "above" : "from", range.min,
                        range.excludes_min ? "and at most" : "to", range.max);
}

const char *choices_describe(struct task *task, struct choices choices)
{
    struct buffer list = {.arena = &task->arena};

    for (size_t i = 0; i < choices.count; i++) {
        const char *separator = i + 1 < choices.count ? ", " : " or ";

        if (choices.names[i])
            buffer_printf(&list, "%s%s", list.length > 0 ? separator : "", choices.names[i]);
    }
    return buffer_text(&list);
}

const char *setting_expectation(struct task *task, const struct setting *setting)
{
    const char *number = describe_range(task, setting->range);

    switch (setting->kind) {
    case SETTING_BYTES:
        return arena_printf(&task->arena, "a size such as 64MiB, in bytes %s", number);
    case SETTING_DURATION:
        return arena_printf(&task->arena, "a time such as 90s, 5m or 2h, in seconds %s", number);
    case SETTING_SHARE:
        return arena_printf(&task->arena, "%s, or that share written with %%", number);
    case SETTING_QUANTITY:
        return arena_printf(&task->arena, "%s, such as 250, or 500m for 0.5", number);
    case SETTING_LIST:
        return arena_printf(&task->arena, "an array, each value %s", number);
    case SETTING_PER_STEP:
        return arena_printf(&task->arena, "%s, or an array with one for each step", number);
    case SETTING_CHOICE:
        return choices_describe(task, setting->choices);
    case SETTING_SWITCH:
        return "true or false";
    case SETTING_OBJECT:
        return "an object";
    case SETTING_RECORDS:
        return "an array of objects, or a JSON or CSV file";
    case SETTING_TEXT:
        return "text that is not empty";
    case SETTING_TIME:
        return "an RFC 3339 time such as 2026-05-04T10:00:00Z (in a query, write + as %2B)";
    default:
        return number;
    }
}

static bool all_within(struct range range, const double *values, size_t count)
{
    double min = range.excludes_min ? nextafter(range.min, INFINITY) : range.min;

    for (size_t i = 0; i < count; i++)
        if (!(values[i] >= min && values[i] <= range.max))
            return false;
    for (size_t i = 0; range.whole && i < count; i++)
        if (values[i] != (double)(int64_t)values[i])
            return false;
    return true;
}

bool setting_store_numbers(struct task *task, const struct setting *setting,
                           struct number_list numbers, void *values)
{
    const char *name = setting->name;

    if (!numbers.values && !all_within(setting->range, &numbers.value, 1))
        return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD(name),
                         "%s is %.15g: it must be %s", name, numbers.value,
                         setting_expectation(task, setting));
    if (numbers.values && !setting->checked_by_solver &&
        !all_within(setting->range, numbers.values, numbers.count)) {
        size_t i = 0;

        while (all_within(setting->range, &numbers.values[i], 1))
            i++;
        return task_fail(task, FAULT_INVALID_PARAMETER, AT_STEP(name, i),
                         "%s[%zu] is %.15g: it must be %s", name, i, numbers.values[i],
                         describe_range(task, setting->range));
    }
    if (setting->kind == SETTING_LIST || setting->kind == SETTING_PER_STEP)
        *(struct number_list *)setting_target(setting, values) = numbers;
    else
        *(double *)setting_target(setting, values) = numbers.value;
    return true;
}

static bool parse_list(struct task *task, struct text text, struct number_list *list)
{
    list->count = text.at < text.end;
    for (const char *at = text.at; at < text.end; at++)
        list->count += *at == ',';
    list->values = arena_alloc(&task->arena, list->count, sizeof *list->values);
    for (size_t i = 0; list->values && i < list->count; i++)
        if (!number_parse(text_trim(text_take(&text, ',')), &list->values[i]))
            return false;
    return list->values != NULL;
}

static bool parse_choice(struct task *task, struct choices choices, struct text text, int *index)
{
    for (*index = 0; (size_t)*index < choices.count; ++*index)
        if (choices.names[*index] && text_equals(text_of(choices.names[*index]), text))
            return true;
    for (size_t i = 0; i < choices.count; i++)
        if (choices.names[i])
            fault_add_choice(&task->fault, choices.names[i]);
    return false;
}

static bool parse_numbers(struct task *task, enum setting_kind kind, struct text text,
                          struct number_list *numbers)
{
    if (kind == SETTING_BYTES)
        return parse_bytes(text, &numbers->value);
    if (kind == SETTING_DURATION)
        return parse_duration(text, &numbers->value);
    if (kind == SETTING_SHARE)
        return parse_share(text, &numbers->value);
    if (kind == SETTING_QUANTITY)
        return parse_quantity(text, &numbers->value);
    if (kind == SETTING_LIST ||
        (kind == SETTING_PER_STEP && memchr(text.at, ',', text_length(text))))
        return parse_list(task, text, numbers);
    return number_parse(text, &numbers->value);
}

bool setting_parse(struct task *task, const struct setting *setting, const char *text, void *values)
{
    struct text trimmed = text_trim(text_of(text));
    void *target = setting_target(setting, values);
    struct number_list numbers = {0};
    bool understood = false;

    switch (setting->kind) {
    case SETTING_CHOICE:
        understood = parse_choice(task, setting->choices, trimmed, target);
        break;
    case SETTING_SWITCH:
        *(bool *)target = text_is_one_of(trimmed, "true|1");
        understood = text_is_one_of(trimmed, "true|1|false|0");
        break;
    case SETTING_TEXT:
        *(const char **)target = text;
        understood = trimmed.at < trimmed.end;
        break;
    case SETTING_RECORDS:
        *(struct records *)target = (struct records){.file = trimmed};
        understood = trimmed.at < trimmed.end;
        break;
    case SETTING_TIME:
        understood = timestamp_read(trimmed, DATE_ORDER_UNKNOWN, target) == TIMESTAMP_CERTAIN &&
                     !((struct written_time *)target)->lacks_year;
        break;
    default:
        if (parse_numbers(task, setting->kind, trimmed, &numbers))
            return setting_store_numbers(task, setting, numbers, values);
    }
    return understood || task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD(setting->name),
                                   "%s is '%.*s': it must be %s", setting->name,
                                   PRINT_TEXT(trimmed), setting_expectation(task, setting));
}

static bool read_array(struct task *task, const struct setting *setting,
                       const struct document *document, const json_t *array, void *values)
{
    const struct numbers *bulk = document_numbers(document, array);
    struct number_list list = {.count = json_array_size(array)};

    if (bulk)
        return setting_store_numbers(
            task, setting, (struct number_list){.values = bulk->values, .count = bulk->count},
            values);
    if (!task_check_steps(task, list.count))
        return false;
    list.values = arena_alloc(&task->arena, list.count, sizeof *list.values);
    for (size_t i = 0; list.values && i < list.count; i++) {
        const json_t *element = json_array_get(array, i);

        if (!json_is_number(element))
            return task_fail(task, FAULT_INVALID_PARAMETER, AT_STEP(setting->name, i),
                             "%s[%zu] is %s: it must be a number", setting->name, i,
                             document_type_name(element));
        list.values[i] = json_number_value(element);
    }
    return list.values && setting_store_numbers(task, setting, list, values);
}

bool setting_read_json(struct task *task, const struct setting *setting,
                       const struct document *document, const json_t *value, void *values)
{
    enum setting_kind kind = setting->kind;
    bool has_unit = kind == SETTING_BYTES || kind == SETTING_DURATION || kind == SETTING_SHARE ||
                    kind == SETTING_QUANTITY;

    if (json_is_array(value) && (kind == SETTING_LIST || kind == SETTING_PER_STEP))
        return read_array(task, setting, document, value, values);
    if (json_is_number(value) && (has_unit || kind == SETTING_NUMBER || kind == SETTING_PER_STEP))
        return setting_store_numbers(
            task, setting, (struct number_list){.value = json_number_value(value)}, values);
    if (json_is_object(value) && kind == SETTING_OBJECT) {
        *(const json_t **)setting_target(setting, values) = value;
        return true;
    }
    if (json_is_array(value) && kind == SETTING_RECORDS &&
        (!document_numbers(document, value) || document_numbers(document, value)->count == 0)) {
        *(struct records *)setting_target(setting, values) =
            (struct records){.array = (json_t *)value};
        return true;
    }
    if (json_is_boolean(value) && kind == SETTING_SWITCH)
        return setting_parse(task, setting, json_is_true(value) ? "true" : "false", values);
    if (json_is_string(value) &&
        (has_unit || kind == SETTING_CHOICE || kind == SETTING_TEXT || kind == SETTING_TIME))
        return setting_parse(task, setting, json_string_value(value), values);
    return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD(setting->name),
                     "%s is %s: it must be %s", setting->name, document_type_name(value),
                     setting_expectation(task, setting));
}

void settings_apply_defaults(const struct setting *table, void *values)
{
    struct task task = {0};

    for (const struct setting *setting = table; setting->name; setting++)
        if (setting->default_text)
            setting_parse(&task, setting, setting->default_text, values);
    assert(task_ok(&task) && !task.arena.blocks); /* or the table itself is wrong */
}
