#include "server/reply.h"

#include "base/number.h"

/* The chart library writes inline styles. */
#define PAGE_POLICY                                                                           \
    "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; frame-ancestors " \
    "'none'"

enum { MOST_HEADERS = 8 };

struct message {
    unsigned status;
    const void *body;
    size_t size;
    struct argument headers[MOST_HEADERS];
    size_t header_count;
    char timing[4 * NUMBER_SIZE + 64];
};

static void add_header(struct message *message, const char *name, const char *value)
{
    message->headers[message->header_count++] = (struct argument){name, value};
}

static void set_body(struct message *message, const char *content_type, const void *body,
                     size_t size)
{
    add_header(message, MHD_HTTP_HEADER_CONTENT_TYPE, content_type);
    message->body = body;
    message->size = size;
}

static void compose_problem(struct exchange *exchange, struct message *message)
{
    struct task *task = &exchange->task;
    struct buffer body = {&task->arena};

    /* A refusal must go out even when the budget is spent. */
    arena_clear(&task->arena, NULL);
    task->arena.budget = NULL;
    api_write_problem(&body, &task->fault);
    message->status = fault_kinds[task->fault.code].status;
    set_body(message, PROBLEM_CONTENT_TYPE, body.data,
             task->arena.state == ARENA_OK ? body.length : 0);
    if (message->status == MHD_HTTP_SERVICE_UNAVAILABLE)
        add_header(message, MHD_HTTP_HEADER_RETRY_AFTER, "1");
    if (message->status == MHD_HTTP_UNAUTHORIZED)
        add_header(message, MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer");
    if (message->status == MHD_HTTP_METHOD_NOT_ALLOWED)
        add_header(message, MHD_HTTP_HEADER_ALLOW, routes[exchange->destination.route].allow);
}

static char *write_duration(char *at, const char *label, double seconds)
{
    return number_write(stpcpy(at, label), round(seconds * 1e6) / 1e3);
}

static void compose_answer(struct exchange *exchange, struct message *message)
{
    const struct api_reply *reply = &exchange->reply;
    char *at = write_duration(message->timing, "parse;dur=", reply->parse_seconds);

    at = write_duration(at, ", solve;dur=", reply->solve_seconds);
    *write_duration(at, ", write;dur=", reply->write_seconds) = '\0';
    set_body(message, reply->content_type, reply->body.data, reply->body.length);
    add_header(message, "Server-Timing", message->timing);
    if (reply->omits_warnings && exchange->task.warning_count > 0) {
        struct buffer warnings = {&exchange->task.arena};

        api_write_warnings(&warnings, NULL, &exchange->task);
        add_header(message, "Rightsize-Warnings", buffer_text(&warnings));
    }
}

static void compose_success(struct exchange *exchange, struct message *message)
{
    static const char healthy[] = "{\"status\":\"ok\"}\n";
    const struct asset *asset = exchange->destination.asset;
    struct buffer metrics = {&exchange->task.arena};

    if (exchange->request.operation) {
        compose_answer(exchange, message);
    } else if (asset) {
        set_body(message, asset->content_type, asset->bytes, asset->size);
        add_header(message, "Content-Security-Policy", PAGE_POLICY);
        add_header(message, MHD_HTTP_HEADER_CACHE_CONTROL, "no-cache");
    } else if (exchange->destination.route == ROUTE_METRICS) {
        arena_clear(metrics.arena, NULL);
        metrics.arena->budget = NULL; /* they matter most when memory is short */
        metrics_write(&metrics, exchange->server);
        set_body(message, "text/plain; version=0.0.4; charset=utf-8", metrics.data, metrics.length);
    } else {
        set_body(message, "application/json", healthy, sizeof healthy - 1);
    }
}

static void compose(struct connection *connection, struct message *message)
{
    struct exchange *exchange = &connection->exchange;
    struct task *task = &exchange->task;

    task->check = NULL;
    *message = (struct message){MHD_HTTP_OK};
    if (task_continues(task))
        compose_success(exchange, message);
    if (!task_continues(task)) {
        *message = (struct message){0};
        compose_problem(exchange, message);
    }
    add_header(message, "X-Request-Id", exchange->id);
    add_header(message, "X-Content-Type-Options", "nosniff");
    exchange->sent_bytes = message->size;
}

enum MHD_Result reply_send(struct connection *connection)
{
    struct message message;

    compose(connection, &message);
    if (connection->surplus || connection->exchange.server->phase != SERVING)
        add_header(&message, MHD_HTTP_HEADER_CONNECTION, "close");
    connection_enter(connection, REPLYING);

    struct MHD_Response *response =
        MHD_create_response_from_buffer(message.size, (void *)message.body, MHD_RESPMEM_PERSISTENT);
    enum MHD_Result result = response ? MHD_YES : MHD_NO;
    for (size_t i = 0; result == MHD_YES && i < message.header_count; i++)
        result =
            MHD_add_response_header(response, message.headers[i].name, message.headers[i].value);
    if (result == MHD_YES)
        result = MHD_queue_response(connection->exchange.http, message.status, response);
    if (response)
        MHD_destroy_response(response);
    return result;
}

bool reply_interrupt(struct connection *connection)
{
    struct exchange *exchange = &connection->exchange;
    struct buffer wire = {&exchange->task.arena};
    struct message message;

    if (exchange->server->options.tls_cert)
        return false;
    compose(connection, &message);
    buffer_printf(&wire, "HTTP/1.1 %u %s\r\nConnection: close\r\nContent-Length: %zu\r\n",
                  message.status, MHD_get_reason_phrase_for(message.status), message.size);
    for (size_t i = 0; i < message.header_count; i++)
        buffer_printf(&wire, "%s: %s\r\n", message.headers[i].name, message.headers[i].value);
    buffer_add(&wire, "\r\n");
    if (message.size > 0 && buffer_append(&wire, message.body, message.size) &&
        wire.arena->state == ARENA_OK)
        send(exchange->socket, wire.data, wire.length, MSG_NOSIGNAL | MSG_DONTWAIT);
    shutdown(exchange->socket, SHUT_WR);
    connection->stage = LINGERING; /* within what is left of the upload's time */
    return true;
}
