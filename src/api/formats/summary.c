#include "api/formats/summary.h"

#include "base/units.h"

enum { LINE_WIDTH = 100 };

void summary_write_cost_heading(struct buffer *out, const char *names, const struct answer *answer)
{
    const char *total = answer_has_price(answer) ? "cost" : "server-steps";

    buffer_printf(out, "  %-20s %14s %8s", names,
                  answer_costs_a_month(answer) ? "cost a month" : total, "starts");
}

void summary_write_cost(struct buffer *out, const char *name, const struct answer *answer,
                        const rs_cost *cost)
{
    double shown =
        answer_costs_a_month(answer) ? answer_per_month(answer, cost->total) : cost->total;

    buffer_printf(out, "  %-20s %14s %8s", name, phrase_amount(answer, shown),
                  phrase_amount(answer, (double)cost->power_ups));
}

void summary_write_warnings(struct buffer *out, struct task *task)
{
    for (size_t i = 0; i < task->warning_count; i++) {
        buffer_add(out, i == 0 ? "\nwarning: " : "warning: ");
        buffer_add_wrapped(out, phrase_with_flags(&task->arena, task->warnings[i].detail), 2,
                           LINE_WIDTH);
    }
}

void summary_write_ending(struct buffer *out, const struct answer *answer)
{
    const struct trace *trace = &answer->input->trace;
    char start[TIMESTAMP_SIZE], step[DURATION_SIZE];

    buffer_printf(out, "\nThis rests on %s step%s", phrase_amount(answer, (double)trace->steps),
                  plural(trace->steps));
    if (trace->step_seconds > 0)
        buffer_printf(out, " of %s", format_duration(step, trace->step_seconds));
    if (trace->dated) {
        timestamp_write(start, trace->start);
        buffer_printf(out, " from %s", start);
    }
    if (trace->source)
        buffer_printf(out, ", in %s", phrase_source(out->arena, trace->source));
    buffer_add(out, ".\n");
    summary_write_warnings(out, answer->task);
}
