/* /healthz, /readyz and /metrics. */
#include "server/metrics_text.h"
#include "server/routes/handlers.h"

bool readiness_admit(struct exchange *exchange)
{
    return exchange->server->phase == SERVING ||
           task_fail(&exchange->task, FAULT_DRAINING, NO_LOCATION, DRAINING_DETAIL);
}

void health_respond(struct exchange *exchange)
{
    static const char healthy[] = "{\"status\":\"ok\"}\n";

    exchange_set_body(exchange, "application/json", healthy, sizeof healthy - 1);
}

void metrics_respond(struct exchange *exchange)
{
    struct buffer text = {.arena = &exchange->task.arena};

    /* Metrics matter most when memory is short, so they do not count against the budget. */
    arena_clear(text.arena, NULL);
    text.arena->budget = NULL;
    metrics_write(&text, exchange->server);
    exchange_set_body(exchange, "text/plain; version=0.0.4; charset=utf-8", text.data, text.length);
}
