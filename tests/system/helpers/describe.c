/* Prints the code's own tables as JSON, for scripts/update-openapi and for the tests. */
#include <math.h>
#include <stdio.h>

#include "api/api.h"
#include "json/writer.h"
#include "server/options.h"
#include "server/routes/routes.h"

static void describe_setting(struct buffer *out, const struct setting *setting)
{
    static const char *const kinds[] = {
        [SETTING_NUMBER] = "number",     [SETTING_BYTES] = "bytes",
        [SETTING_LIST] = "list",         [SETTING_PER_STEP] = "per_step",
        [SETTING_CHOICE] = "choice",     [SETTING_SWITCH] = "switch",
        [SETTING_DURATION] = "duration", [SETTING_SHARE] = "share",
        [SETTING_TEXT] = "text",         [SETTING_RECORDS] = "records",
        [SETTING_TIME] = "time",         [SETTING_QUANTITY] = "quantity"};
    struct range range = setting->range;

    json_write_open(out, setting->name, '{');
    json_write_string(out, "kind", kinds[setting->kind]);
    json_write_number(out, "whole", range.whole);
    json_write_number(out, range.excludes_min ? "exclusiveMinimum" : "minimum",
                      range.min > -DBL_MAX ? range.min : NAN);
    json_write_number(out, "maximum", range.max < DBL_MAX ? range.max : NAN);
    json_write_open(out, "choices", '[');
    for (size_t i = 0; i < setting->choices.count; i++)
        if (setting->choices.names[i])
            json_write_string(out, NULL, setting->choices.names[i]);
    json_write_close(out, ']');
    json_write_string(out, "default", setting->default_text ? setting->default_text : "");
    json_write_string(out, "help", setting->help);
    json_write_close(out, '}');
}

static void describe_settings(struct buffer *out, const char *name, const struct setting *table)
{
    json_write_open(out, name, '{');
    for (const struct setting *setting = table; setting->name; setting++)
        describe_setting(out, setting);
    json_write_close(out, '}');
}

static void list_parameters(struct buffer *out, const char *name, unsigned groups)
{
    json_write_open(out, name, '[');
    for (const struct setting *setting = parameter_table; setting->name; setting++)
        if (setting->group & groups)
            json_write_string(out, NULL, setting->name);
    json_write_close(out, ']');
}

static void describe_operation(struct buffer *out, const struct operation *operation)
{
    json_write_open(out, operation->name, '{');
    list_parameters(out, "parameters", operation->takes.groups);
    list_parameters(out, "pool_parameters",
                    operation->takes.groups & ~(unsigned)(GROUP_TRACE | GROUP_FILE));
    json_write_open(out, "required", '[');
    for (parameter_set rest = operation->takes.required; rest; rest &= rest - 1)
        json_write_string(out, NULL, parameter_set_first(rest)->name);
    json_write_close(out, ']');
    json_write_open(out, "formats", '[');
    for (size_t i = 0; reply_format_at(operation, i); i++)
        json_write_string(out, NULL, reply_format_at(operation, i)->name);
    json_write_close(out, ']');
    json_write_close(out, '}');
}

int main(void)
{
    struct arena arena = {0};
    struct buffer out = {.arena = &arena};

    json_write_open(&out, NULL, '{');
    describe_settings(&out, "parameters", parameter_table);
    describe_settings(&out, "options", server_option_table);
    json_write_open(&out, "operations", '{');
    for (const struct operation *const *operation = operations; *operation; operation++)
        describe_operation(&out, *operation);
    json_write_close(&out, '}');
    json_write_open(&out, "faults", '{');
    for (size_t code = FAULT_NONE + 1; code < FAULT_CODE_COUNT; code++)
        json_write_number(&out, fault_kinds[code].name, fault_kinds[code].status);
    json_write_close(&out, '}');
    json_write_open(&out, "routes", '{');
    for (const struct route *route = routes; route->path; route++)
        if (!route->matches)
            json_write_string(&out, route->path, route->methods);
    buffer_add(&out, "}}");
    puts(buffer_text(&out));
    arena_clear(&arena, NULL);
    return 0;
}
