#include "api/settings.h"

#include <float.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/number.h"
#include "base/timestamp.h"

const struct setting *settings_find(struct task *task, const struct setting *table,
                                    const char *name)
{
    const struct setting *nearest = table;
    size_t least = SIZE_MAX;

    for (const struct setting *setting = table; setting->name; setting++)
        if (setting->name[0] == name[0] && strcmp(setting->name, name) == 0)
            return setting;
    for (const struct setting *setting = table; setting->name; setting++) {
        /* "capacity" is far from "server_capacity" in edits, but is surely what was meant. */
        bool part = strlen(name) > 3 && strcasestr(setting->name, name);
        size_t distance = name_distance(name, setting->name);

        distance = part && distance > 2 ? 2 : distance;
        if (distance < least) {
            least = distance;
            nearest = setting;
        }
    }
    fault_set(&task->fault, FAULT_UNKNOWN_PARAMETER, IN_FIELD(name),
              "'%.60s' is not a known name: did you mean %s?", name, nearest->name);
    return NULL;
}

static const char *describe_range(struct task *task, struct range range)
{
    const char *noun = range.whole ? "a whole number" : "a number";

    if (range.least == -DBL_MAX)
        return noun;
    if (range.greatest == DBL_MAX)
        return arena_printf(&task->arena, "%s %s %.15g", noun,
                            range.above_least ? "above" : "of at least", range.least);
    return arena_printf(&task->arena, "%s %s %.15g %s %.15g", noun,
                        range.above_least ? "above" : "from", range.least,
                        range.above_least ? "and at most" : "to", range.greatest);
}

static const char *describe_choices(struct task *task, const char *choices)
{
    struct text rest = text_of(choices + (*choices == '|'));
    struct buffer list = {&task->arena};

    while (rest.at < rest.end) {
        struct text choice = text_take(&rest, '|');
        const char *joint = rest.at < rest.end ? ", " : " or ";

        buffer_printf(&list, "%s%.*s", list.length > 0 ? joint : "", SHOWN(choice));
    }
    return buffer_text(&list);
}

const char *setting_expectation(struct task *task, const struct setting *setting)
{
    const char *number = describe_range(task, setting->range);

    switch (setting->kind) {
    case SETTING_BYTES:
        return arena_printf(&task->arena, "a size such as 64MiB, in bytes %s", number);
    case SETTING_LIST:
        return arena_printf(&task->arena, "an array, each value %s", number);
    case SETTING_PER_STEP:
        return arena_printf(&task->arena, "%s, or an array with one for each step", number);
    case SETTING_CHOICE:
        return describe_choices(task, setting->choices);
    case SETTING_SWITCH:
        return "true or false";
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
    double least = range.above_least ? nextafter(range.least, INFINITY) : range.least;

    for (size_t i = 0; i < count; i++)
        if (!(values[i] >= least && values[i] <= range.greatest))
            return false;
    for (size_t i = 0; range.whole && i < count; i++)
        if (values[i] != (double)(int64_t)values[i])
            return false;
    return true;
}

static bool setting_store(struct task *task, const struct setting *setting,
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

static bool parse_bytes(struct text text, double *bytes)
{
    static const char *const units[] = {"|b", "k|ki|kib", "m|mi|mib", "g|gi|gib"};
    struct text unit = {text.end, text.end};

    while (unit.at > text.at && is_letter(unit.at[-1]))
        unit.at--;
    for (int i = 0; i < (int)LENGTH_OF(units); i++) {
        if (text_is(unit, units[i]) &&
            number_parse(text_trim((struct text){text.at, unit.at}), bytes)) {
            *bytes = floor(ldexp(*bytes, 10 * i));
            return true;
        }
    }
    return false;
}

static bool parse_choice(const char *choices, struct text text, int *place)
{
    struct text rest = text_of(choices);

    for (*place = 0; rest.at < rest.end && text.at < text.end; ++*place)
        if (text_equals(text_take(&rest, '|'), text))
            return true;
    return false;
}

static bool parse_numbers(struct task *task, enum setting_kind kind, struct text text,
                          struct number_list *numbers)
{
    if (kind == SETTING_BYTES)
        return parse_bytes(text, &numbers->value);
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
        understood = parse_choice(setting->choices, trimmed, target);
        break;
    case SETTING_SWITCH:
        *(bool *)target = text_is(trimmed, "true|1");
        understood = text_is(trimmed, "true|1|false|0");
        break;
    case SETTING_TEXT:
        *(const char **)target = text;
        understood = trimmed.at < trimmed.end;
        break;
    case SETTING_TIME:
        understood = timestamp_parse(trimmed, DATE_ORDER_UNKNOWN, target) == TIMESTAMP_CERTAIN;
        break;
    default:
        if (parse_numbers(task, setting->kind, trimmed, &numbers))
            return setting_store(task, setting, numbers, values);
    }
    return understood || task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD(setting->name),
                                   "%s is '%.*s': it must be %s", setting->name, SHOWN(trimmed),
                                   setting_expectation(task, setting));
}

static bool read_array(struct task *task, const struct setting *setting,
                       const struct document *document, const json_t *array, void *values)
{
    const struct numbers *bulk = document_numbers(document, array);
    struct number_list list = {.count = json_array_size(array)};

    if (bulk)
        return setting_store(task, setting, (struct number_list){bulk->values, bulk->count},
                             values);
    if (!task_allows_steps(task, list.count))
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
    return list.values && setting_store(task, setting, list, values);
}

bool setting_read_json(struct task *task, const struct setting *setting,
                       const struct document *document, const json_t *value, void *values)
{
    enum setting_kind kind = setting->kind;

    if (json_is_array(value) && (kind == SETTING_LIST || kind == SETTING_PER_STEP))
        return read_array(task, setting, document, value, values);
    if (json_is_number(value) && (kind == SETTING_NUMBER || kind == SETTING_PER_STEP))
        return setting_store(task, setting, (struct number_list){.value = json_number_value(value)},
                             values);
    if (json_is_boolean(value) && kind == SETTING_SWITCH)
        return setting_parse(task, setting, json_is_true(value) ? "true" : "false", values);
    if (json_is_string(value) &&
        (kind == SETTING_CHOICE || kind == SETTING_TEXT || kind == SETTING_TIME))
        return setting_parse(task, setting, json_string_value(value), values);
    return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD(setting->name),
                     "%s is %s: it must be %s", setting->name, document_type_name(value),
                     setting_expectation(task, setting));
}

void settings_apply_defaults(const struct setting *table, void *values)
{
    struct task task = {0};

    for (const struct setting *setting = table; setting->name; setting++)
        if (setting->fallback && !setting_parse(&task, setting, setting->fallback, values))
            abort(); /* the table itself is wrong */
}
