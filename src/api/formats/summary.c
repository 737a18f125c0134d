#include "api/formats/summary.h"

#include "base/units.h"

void summary_write_title(struct buffer *out, const char *title, const struct trace *trace)
{
    char start[TIMESTAMP_SIZE], step[DURATION_SIZE];

    buffer_printf(out, "%s for %zu step%s", title, trace->steps, plural(trace->steps));
    if (trace->step_seconds > 0)
        buffer_printf(out, " of %s", format_duration(step, trace->step_seconds));
    if (trace->dated) {
        timestamp_write(start, trace->start);
        buffer_printf(out, " from %s", start);
    }
    if (trace->source)
        buffer_printf(out, "\nThe load is from %s.", phrase_source(out->arena, trace->source));
    buffer_add(out, "\n\n");
}

void summary_write_cost_heading(struct buffer *out, const struct answer *answer)
{
    buffer_printf(out, "  %-20s %12s", "", "cost");
    if (answer->timing.step_seconds > 0)
        buffer_printf(out, " %12s", "a month");
    buffer_printf(out, " %10s", "power-ups");
}

void summary_write_cost(struct buffer *out, const char *name, const struct answer *answer,
                        const rs_cost *cost)
{
    buffer_printf(out, "  %-20s %12s", name, phrase_amount(answer, cost->total));
    if (answer->timing.step_seconds > 0)
        buffer_printf(out, " %12s", phrase_amount(answer, answer_per_month(answer, cost->total)));
    buffer_printf(out, " %10s", phrase_amount(answer, (double)cost->power_ups));
}

void summary_write_warnings(struct buffer *out, const struct task *task)
{
    for (size_t i = 0; i < task->warning_count; i++)
        buffer_printf(out, "%swarning: %s\n", i == 0 ? "\n" : "", task->warnings[i].detail);
}
