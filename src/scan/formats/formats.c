#include "scan/formats/formats.h"

const struct report_format *report_format_find(struct task *task, const char *name)
{
    static const struct report_format *const all[] = {&report_text, &report_json, &report_csv,
                                                      &report_patches, &report_pools};

    for (size_t i = 0; i < ARRAY_LENGTH(all); i++)
        if (strcmp(all[i]->name, name) == 0)
            return all[i];
    fault_set(&task->fault, FAULT_INVALID_PARAMETER, IN_FIELD("format"),
              "format is '%.40s': it must be text, json, csv, patches or pools", name);
    return NULL;
}

const char *printable(struct arena *arena, const char *text)
{
    struct buffer plain = {.arena = arena};

    for (; *text; text++)
        buffer_append(&plain, *text >= ' ' && *text <= '~' ? text : "?", 1);
    return buffer_text(&plain);
}

const char *describe_change(struct arena *arena, const struct finding *finding)
{
    if (!finding->has_advice)
        return "change its request first";
    if (finding->leave_as_is)
        return "leave as it is";
    return arena_printf(arena, "%s: %.0f%%, %d to %d pods, %.0f s window",
                        finding->hpa.name ? "retune" : "new HPA",
                        100 * finding->settings.utilization, finding->settings.min_servers,
                        finding->limits.range.most, finding->settings.window_seconds);
}
