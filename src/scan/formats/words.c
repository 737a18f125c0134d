#include "scan/formats/words.h"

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
