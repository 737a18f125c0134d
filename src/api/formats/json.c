#include "api/formats/json.h"

#include "api/formats/events.h"

void reply_write_warning(struct buffer *out, const struct warning *warning)
{
    json_write_open(out, NULL, '{');
    json_write_string(out, "code", warning->code);
    json_write_number(out, "count", (double)warning->count);
    json_write_string(out, "detail", warning->detail);
    json_write_close(out, '}');
}

void reply_write_warnings(struct buffer *out, const char *name, const struct task *task)
{
    json_write_open(out, name, '[');
    for (size_t i = 0; i < task->warning_count; i++)
        reply_write_warning(out, &task->warnings[i]);
    json_write_close(out, ']');
}

static void write_names(struct buffer *out, const char *name, const struct names *names)
{
    if (names->count == 0)
        return;
    json_write_open(out, name, '[');
    for (size_t i = 0; i < min_size(names->count, MAX_SOURCE_NAMES); i++)
        json_write_string(out, NULL, names->first[i]);
    json_write_close(out, ']');
    if (names->count > MAX_SOURCE_NAMES)
        json_write_number(out, arena_printf(out->arena, "more_%s", name),
                          (double)(names->count - MAX_SOURCE_NAMES));
}

static void write_source(struct buffer *out, const struct trace_source *source)
{
    json_write_open(out, "source", '{');
    if (source->time_column)
        json_write_string(out, "time_column", source->time_column);
    write_names(out, "columns", &source->columns);
    write_names(out, "series", &source->series);
    json_write_close(out, '}');
}

void reply_write_json(struct buffer *out, const struct answer *answer,
                      void (*write_members)(struct buffer *out, const struct answer *answer))
{
    json_write_open(out, NULL, '{');
    write_members(out, answer);
    if (answer->input->trace.source)
        write_source(out, answer->input->trace.source);
    reply_write_warnings(out, "warnings", answer->task);
    buffer_add(out, "}\n");
}

void reply_write_method_and_trace(struct buffer *out, const struct answer *answer,
                                  const rs_result *optimum)
{
    json_write_string(out, "algorithm", parameters_choice(&answer->input->parameters, algorithm));
    json_write_number(out, "guarantee", optimum->guarantee ? (double)optimum->guarantee : NAN);
    reply_write_trace(out, answer);
}

void reply_open_total(struct buffer *out, const struct answer *answer, const rs_cost *cost)
{
    json_write_open(out, "cost", '{');
    json_write_number(out, "total", cost->total);
    json_write_number(out, "operating", cost->operating);
    json_write_number(out, "power_up", cost->power_up);
    reply_write_per_month(out, "per_month", answer, cost->total);
}

void reply_write_trace(struct buffer *out, const struct answer *answer)
{
    const struct trace *trace = &answer->input->trace;

    if (trace->dated)
        json_write_time(out, "start", trace->start);
    if (trace->step_seconds > 0)
        json_write_number(out, "step_seconds", trace->step_seconds);
    if (answer->input->parameters.include_load)
        json_write_numbers(out, "load", trace->load, trace->steps);
    events_write_echo(out, answer,
                      (struct period){trace->start, answer_time_of(answer, trace->steps)});
}

void reply_write_per_month(struct buffer *out, const char *name, const struct answer *answer,
                           double total)
{
    if (answer->timing.step_seconds > 0)
        json_write_number(out, name, answer_per_month(answer, total));
}

void reply_write_server_hours(struct buffer *out, const struct answer *answer,
                              double server_seconds)
{
    if (answer->timing.step_seconds > 0)
        json_write_number(out, "server_hours", server_seconds / 3600);
}

void reply_open_cost(struct buffer *out, const char *name, const struct answer *answer,
                     const rs_cost *cost)
{
    json_write_open(out, name, '{');
    json_write_number(out, "cost", cost->total);
    reply_write_per_month(out, "cost_per_month", answer, cost->total);
    json_write_number(out, "power_ups", (double)cost->power_ups);
}
