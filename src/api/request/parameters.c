#include "api/request/parameters.h"

#include <assert.h>
#include <pthread.h>

#include "online/online.h"
#include "plan/plan.h"
#include "trace/trace.h"

#define SERVER_COUNT WHOLE_BETWEEN(0, RS_MAX_SERVERS)

const struct setting parameter_table[] = {
#define PARAMETER(name, kind, its_group, ...) \
    SETTING(struct parameters, name, kind, .group = GROUP_##its_group, __VA_ARGS__),
#include "api/request/parameters.def"
#undef PARAMETER
    {0},
};

_Static_assert(PARAMETER_COUNT <= 64, "each parameter has a bit in a parameter_set");

/* A parameter, and those that cannot be given with it. */
static const struct conflict {
    parameter_set parameter, excluded;
    const char *because;
} conflicts[] = {
    {.parameter = PARAMETER_BIT(cost_curve),
     .excluded = PARAMETER_BIT(idle_cost) | PARAMETER_BIT(peak_cost) | PARAMETER_BIT(cost_exponent),
     .because = "both describe a server's cost"},
    {.parameter = PARAMETER_BIT(server_price),
     .excluded = PARAMETER_BIT(idle_cost) | PARAMETER_BIT(peak_cost) |
                 PARAMETER_BIT(cost_exponent) | PARAMETER_BIT(cost_curve) | PARAMETER_BIT(cost_per),
     .because = "both describe a server's cost"},
};

static struct parameters defaults;

static void prepare_defaults(void)
{
    settings_apply_defaults(parameter_table, &defaults);
}

struct parameters parameters_default(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, prepare_defaults);
    return defaults;
}

const struct setting *parameter_named(struct text name)
{
    for (const struct setting *setting = parameter_table; setting->name; setting++)
        if (setting->name[0] == text_first(name) && text_equals(text_of(setting->name), name))
            return setting;
    return NULL;
}

const struct setting *parameter_set_first(parameter_set set)
{
    assert(set != 0);
    return &parameter_table[__builtin_ctzll(set)];
}

/* What to ask for, to use a parameter of this group. */
static const char *use_of(unsigned group)
{
    if (group & (GROUP_POLICY | GROUP_RISK | GROUP_PRESENT))
        return "recommendation";
    if (group & (GROUP_COMPARISON | GROUP_HPA | GROUP_MEASUREMENT))
        return "backtest";
    if (group & (GROUP_PLAN | GROUP_TARGET | GROUP_EVENTS))
        return "plan";
    return group & GROUP_MIX ? "mix" : "schedule";
}

static const struct setting *find(struct task *task, struct parameter_scope scope, const char *name)
{
    const struct setting *setting = settings_find(task, parameter_table, name);

    if (!setting || (setting->group & scope.groups))
        return setting;
    fault_set(&task->fault, FAULT_UNKNOWN_PARAMETER, IN_FIELD(name),
              "%s has no meaning here: leave it out, or ask for a %s", name,
              use_of(setting->group));
    return NULL;
}

bool parameters_read_arguments(struct task *task, struct parameter_scope scope,
                               const struct argument *arguments, size_t count,
                               struct parameters *parameters)
{
    for (const struct argument *argument = arguments; count-- > 0; argument++) {
        const struct setting *setting = find(task, scope, argument->name);

        if (!setting)
            return false;
        if (parameters->given & parameter_bit(setting))
            return task_fail(task, FAULT_REPEATED_PARAMETER, IN_FIELD(setting->name),
                             "%s is given twice: give it once, and separate a list with commas",
                             setting->name);
        if (!setting_parse(task, setting, argument->value, parameters))
            return false;
        parameters->given |= parameter_bit(setting);
    }
    return true;
}

bool parameters_read_member(struct task *task, struct parameter_scope scope,
                            const struct document *document, const char *name, const json_t *value,
                            struct parameters *parameters)
{
    const struct setting *setting = find(task, scope, name);

    if (!setting || (parameters->given & parameter_bit(setting)))
        return setting != NULL;
    parameters->given |= parameter_bit(setting);
    return setting_read_json(task, setting, document, value, parameters);
}

bool parameters_check(struct task *task, struct parameter_scope scope,
                      const struct parameters *parameters, bool knows_step)
{
    parameter_set given = parameters->given, missing = scope.required & ~given;

    if (given & PARAMETER_BIT(boot_seconds))
        missing &= ~PARAMETER_BIT(power_up_cost);
    /* Whoever has not spoken of costs is more likely to know a price and a time than our units. */
    if (missing == PARAMETER_BIT(power_up_cost) && knows_step && !(given & OWN_COST_PARAMETERS))
        return task_fail(
            task, FAULT_MISSING_PARAMETER, IN_FIELD("boot_seconds"), "%s",
            given & PARAMETER_BIT(server_price)
                ? "say how long a server takes to start: set boot_seconds, such as 5m"
                : "say what a server costs an hour and how long it takes to start: set "
                  "server_price, such as 0.17, and boot_seconds, such as 5m");
    if (missing) {
        const struct setting *setting = parameter_set_first(missing);

        return task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD(setting->name),
                         "%s is required: set it to %s%s", setting->name,
                         setting_expectation(task, setting),
                         setting == &parameter_table[PARAMETER_power_up_cost]
                             ? ", or set boot_seconds if a start costs only its boot"
                             : "");
    }
    for (size_t i = 0; i < ARRAY_LENGTH(conflicts); i++) {
        const struct conflict *conflict = &conflicts[i];
        const char *name = parameter_set_first(conflict->parameter)->name;

        if ((given & conflict->parameter) && (given & conflict->excluded))
            return task_fail(
                task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD(name), "%s and %s %s: leave one out",
                name, parameter_set_first(given & conflict->excluded)->name, conflict->because);
    }
    return true;
}
