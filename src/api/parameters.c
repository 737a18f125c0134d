#include "api/parameters.h"

#include <pthread.h>

bool arguments_include(const struct argument *arguments, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(arguments[i].name, name) == 0)
            return true;
    return false;
}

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
