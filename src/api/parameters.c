#include "api/parameters.h"

#include <pthread.h>

static struct parameters defaults;

static void prepare_defaults(void)
{
    defaults.peak_cost = NAN;
    defaults.current_servers = -1;
    settings_apply_defaults(parameter_table, &defaults);
}

struct parameters parameters_default(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, prepare_defaults);
    return defaults;
}

static uint64_t bit_of(const struct setting *setting)
{
    return UINT64_C(1) << (setting - parameter_table);
}

bool parameters_has_member(const struct parameters *parameters, size_t offset)
{
    for (uint64_t given = parameters->given; given; given &= given - 1)
        if (parameter_table[__builtin_ctzll(given)].offset == offset)
            return true;
    return false;
}

static const struct setting *find(struct task *task, enum operation operation, const char *name)
{
    const struct setting *setting = settings_find(task, parameter_table, name);

    if (!setting || (setting->scope & operation))
        return setting;
    fault_set(&task->fault, FAULT_UNKNOWN_PARAMETER, IN_FIELD(name),
              "%s has no meaning here: leave it out, or ask for a %s", name,
              setting->scope & SCHEDULE ? "schedule" : "recommendation");
    return NULL;
}

bool parameters_read_arguments(struct task *task, enum operation operation,
                               const struct argument *arguments, size_t count,
                               struct parameters *parameters)
{
    for (const struct argument *argument = arguments; count-- > 0; argument++) {
        const struct setting *setting = find(task, operation, argument->name);

        if (!setting)
            return false;
        if (parameters->given & bit_of(setting))
            return task_fail(task, FAULT_REPEATED_PARAMETER, IN_FIELD(setting->name),
                             "%s is given twice: give it once, and separate a list with commas",
                             setting->name);
        if (!setting_parse(task, setting, argument->value, parameters))
            return false;
        parameters->given |= bit_of(setting);
    }
    return true;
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

bool parameters_read_member(struct task *task, enum operation operation,
                            const struct document *document, const char *name, const json_t *value,
                            struct parameters *parameters)
{
    const struct setting *setting = find(task, operation, name);

    if (!setting || (parameters->given & bit_of(setting)))
        return setting != NULL;
    parameters->given |= bit_of(setting);
    return setting_read_json(task, setting, document, value, parameters);
}

bool parameters_check(struct task *task, const struct parameters *parameters)
{
    const char *rival = NULL;

    for (const struct setting *setting = parameter_table; setting->name; setting++)
        if (setting->required && !(parameters->given & bit_of(setting)))
            return task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD(setting->name),
                             "%s is required: set it to %s", setting->name,
                             setting_expectation(task, setting));
    if (parameters_has(parameters, cost_exponent))
        rival = "cost_exponent";
    if (parameters_has(parameters, peak_cost))
        rival = "peak_cost";
    if (parameters_has(parameters, idle_cost))
        rival = "idle_cost";
    if (rival && parameters->cost_curve.values)
        return task_fail(task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD("cost_curve"),
                         "cost_curve and %s both describe a server's cost: leave one out", rival);
    return true;
}
