#include "api/request/server_types.h"

#include <math.h>

#include "api/request/records.h"

#define TYPE(...) SETTING(struct server_type, __VA_ARGS__)
#define SERVER_COUNT WHOLE_BETWEEN(0, RS_MAX_SERVERS)

static const struct setting type_table[] = {
    TYPE(name, TEXT, .group = FIELD_REQUIRED),
    TYPE(server_capacity, QUANTITY, POSITIVE, .group = FIELD_REQUIRED),
    TYPE(server_price, PER_STEP, NOT_NEGATIVE, .group = FIELD_REQUIRED),
    TYPE(power_up_cost, NUMBER, NOT_NEGATIVE),
    TYPE(boot_seconds, DURATION, BETWEEN(0, 86400)),
    TYPE(max_servers, PER_STEP, SERVER_COUNT),
    TYPE(min_servers, PER_STEP, SERVER_COUNT),
    TYPE(initial_servers, NUMBER, SERVER_COUNT),
    {0},
};

static const struct server_type blank_type = {.server_capacity = NAN,
                                              .power_up_cost = NAN,
                                              .boot_seconds = NAN,
                                              .server_price = {.value = NAN},
                                              .max_servers = {.value = RS_MAX_SERVERS}};

static const struct record_kind type_kind = {.parameter = "server_types",
                                             .noun = "type",
                                             .fields = type_table,
                                             .blank = &blank_type,
                                             .size = sizeof blank_type,
                                             .most = MIX_MAX_TYPES};

static bool check_last(struct task *task, const struct server_types *types)
{
    const struct server_type *type = &types->all[types->count - 1];
    const char *missing = isnan(type->server_price.value) ? "server_price" : NULL;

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

bool server_types_read(struct task *task, const struct input *input, struct server_types *types)
{
    struct record_list list;

    if (!record_list_read(task, &type_kind, input->parameters.server_types, input, &list))
        return false;
    for (types->count = 0; types->count < list.count;) {
        struct server_type *type = &types->all[types->count];

        *type = ((const struct server_type *)list.all)[types->count++];
        if (isnan(type->power_up_cost) && isnan(type->boot_seconds)) {
            type->boot_seconds = 0;
            task_warn(
                task, "boot_assumed", 1,
                "a type has no boot_seconds, so its starts were taken to be free: add that field, "
                "or for a table set server_types.boot_seconds to a time such as 3m");
        }
        if (!check_last(task, types))
            return record_list_blame(task, &type_kind, types->count - 1, NULL);
    }
    return types->count > 0 ||
           task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD("server_types"),
                     "server_types has no types: give an array with an object for each");
}
