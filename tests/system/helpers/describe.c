/* Prints the code's own tables as JSON, for the tests that hold the documents to them. */
#include <float.h>
#include <stdio.h>

#include "json/writer.h"
#include "server/options.h"
#include "server/routes.h"

static void describe_settings(struct buffer *out, const char *name, const struct setting *table)
{
    static const char *const kinds[] = {"number", "bytes",  "list", "per_step",
                                        "choice", "switch", "text", "time"};

    emit_open(out, name, '{');
    for (const struct setting *setting = table; setting->name; setting++) {
        struct range range = setting->range;

        emit_open(out, setting->name, '{');
        emit_string(out, "kind", kinds[setting->kind]);
        emit_number(out, "scope", setting->scope);
        emit_number(out, "whole", range.whole);
        emit_number(out, range.above_least ? "exclusiveMinimum" : "minimum",
                    range.least > -DBL_MAX ? range.least : NAN);
        emit_number(out, "maximum", range.greatest < DBL_MAX ? range.greatest : NAN);
        emit_string(out, "choices", setting->choices ? setting->choices : "");
        emit_string(out, "default", setting->fallback ? setting->fallback : "");
        emit_close(out, '}');
    }
    emit_close(out, '}');
}

int main(void)
{
    struct arena arena = {0};
    struct buffer out = {&arena};

    emit_open(&out, NULL, '{');
    describe_settings(&out, "parameters", parameter_table);
    describe_settings(&out, "options", server_option_table);
    emit_open(&out, "faults", '{');
    for (size_t code = FAULT_NONE + 1; code < FAULT_CODE_COUNT; code++)
        emit_number(&out, fault_kinds[code].name, fault_kinds[code].status);
    emit_close(&out, '}');
    emit_open(&out, "routes", '{');
    for (size_t route = ROUTE_UNKNOWN + 1; route < ROUTE_ASSET; route++)
        emit_string(&out, routes[route].name, routes[route].allow);
    buffer_add(&out, "}}");
    puts(buffer_text(&out));
    arena_clear(&arena, NULL);
    return 0;
}
