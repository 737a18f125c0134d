#include "server/http/reply.h"

#include <time.h>

#include "api/formats/problem.h"
#include "base/clock.h"
#include "server/routes/routes.h"

static void respond_with_problem(struct exchange *exchange)
{
    struct task *task = &exchange->task;
    struct buffer body = {.arena = &task->arena};
    unsigned status = fault_kinds[task->fault.code].status;

    /* A refusal must go out even when the memory budget is spent. */
    arena_clear(&task->arena, NULL);
    task->arena.budget = NULL;
    problem_write(&body, &task->fault);
    exchange->response = (struct response){0};
    exchange_set_body(exchange, PROBLEM_CONTENT_TYPE, body.data,
                      task->arena.state == ARENA_OK ? body.length : 0);
    if (status == MHD_HTTP_SERVICE_UNAVAILABLE)
        exchange_add_header(exchange, MHD_HTTP_HEADER_RETRY_AFTER, "1");
    if (status == MHD_HTTP_UNAUTHORIZED)
        exchange_add_header(exchange, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer");
    if (status == MHD_HTTP_METHOD_NOT_ALLOWED)
        exchange_add_header(exchange, MHD_HTTP_HEADER_ALLOW, exchange->route->methods);
}

/* Completes the exchange's response, and returns its status. */
static unsigned complete_response(struct exchange *exchange)
{
    struct task *task = &exchange->task;

    if (task_ok(task) && exchange->route->respond)
        exchange->route->respond(exchange);
    task_record_failure(task);
    if (!task_ok(task))
        respond_with_problem(exchange);
    exchange_add_header(exchange, "X-Request-Id", exchange->id);
    exchange_add_header(exchange, "X-Content-Type-Options", "nosniff");
    return fault_kinds[task->fault.code].status;
}

enum MHD_Result reply_send(struct connection *connection)
{
    struct exchange *exchange = &connection->exchange;
    const struct response *ours = &exchange->response;
    unsigned status = complete_response(exchange);

    if (connection->over_limit || exchange->server->phase != SERVING)
        exchange_add_header(exchange, MHD_HTTP_HEADER_CONNECTION, "close");
    connection_enter(connection, REPLYING);

    struct MHD_Response *response =
        MHD_create_response_from_buffer(ours->size, (void *)ours->body, MHD_RESPMEM_PERSISTENT);
    enum MHD_Result result = response ? MHD_YES : MHD_NO;
    for (size_t i = 0; result == MHD_YES && i < ours->header_count; i++)
        result = MHD_add_response_header(response, ours->headers[i].name, ours->headers[i].value);
    if (result == MHD_YES)
        result = MHD_queue_response(exchange->http, status, response);
    if (response)
        MHD_destroy_response(response);
    return result;
}

static void write_date_header(struct buffer *out)
{
    time_t now = (time_t)clock_wall_time();
    struct tm utc;
    char line[64];

    /* The program never sets a locale, so the names are the English ones that HTTP requires. */
    if (gmtime_r(&now, &utc) && strftime(line, sizeof line, "Date: %a, %d %b %Y %T GMT\r\n", &utc))
        buffer_add(out, line);
}

bool reply_interrupt(struct connection *connection)
{
    struct exchange *exchange = &connection->exchange;
    const struct response *response = &exchange->response;
    struct buffer wire = {.arena = &exchange->task.arena};

    if (exchange->server->options.tls_cert)
        return false;

    unsigned status = complete_response(exchange);
    buffer_printf(&wire, "HTTP/1.1 %u %s\r\nConnection: close\r\nContent-Length: %zu\r\n", status,
                  MHD_get_reason_phrase_for(status), response->size);
    write_date_header(&wire);
    for (size_t i = 0; i < response->header_count; i++)
        buffer_printf(&wire, "%s: %s\r\n", response->headers[i].name, response->headers[i].value);
    buffer_add(&wire, "\r\n");
    if (response->size > 0 && buffer_append(&wire, response->body, response->size) &&
        wire.arena->state == ARENA_OK)
        send(exchange->socket, wire.data, wire.length, MSG_NOSIGNAL | MSG_DONTWAIT);
    shutdown(exchange->socket, SHUT_WR);
    connection->stage = DISCARDING; /* the upload's deadline still applies */
    return true;
}
