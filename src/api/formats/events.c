#include "api/formats/events.h"

#include "json/writer.h"

void events_write_days(struct buffer *out, unsigned days)
{
    json_write_open(out, "days", '[');
    for (int day = 0; day < DAYS_A_WEEK; day++)
        if (days >> day & 1)
            json_write_string(out, NULL, day_names[day]);
    json_write_close(out, ']');
}

static void write_fields(struct buffer *out, const struct event *event)
{
    json_write_open(out, "event", '{');
    json_write_string(out, "name", event->name);
    if (event->days != 0)
        events_write_days(out, event->days);
    json_write_string(out, "start", event->start_text);
    json_write_string(out, "end", event->end_text);
    if (event_has_factor(event))
        json_write_number(out, "load_factor", event->load_factor);
    if (event_has_minimum(event) ||
        !(event_has_factor(event) || event_has_cap(event) || event->ignore))
        json_write_number(out, "min_servers", event->min_servers);
    if (event_has_cap(event))
        json_write_number(out, "max_servers", event->max_servers);
    if (event->ignore)
        json_write_bool(out, "ignore", true);
    json_write_close(out, '}');
}

void events_write_echo(struct buffer *out, const struct answer *answer, struct period span)
{
    const struct events *events = &answer->events;

    if (!answer->input->parameters.include_load || events->count == 0)
        return;
    json_write_open(out, "events", '[');
    for (const struct event *event = events->all; event < events->all + events->count; event++) {
        json_write_open(out, NULL, '{');
        write_fields(out, event);
        json_write_open(out, "periods", '[');
        for (struct period period = event_period_after(event, events->zone, span.start);
             period.start < span.end && task_ok(answer->task);
             period = event_period_after(event, events->zone, period.end)) {
            json_write_open(out, NULL, '{');
            json_write_time(out, "start", max_i64(period.start, span.start));
            json_write_time(out, "end", min_i64(period.end, span.end));
            json_write_close(out, '}');
        }
        json_write_close(out, ']');
        json_write_close(out, '}');
    }
    json_write_close(out, ']');
}
