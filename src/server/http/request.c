#include "server/http/request.h"

#include <assert.h>
#include <math.h>

#include "base/clock.h"
#include "json/writer.h"
#include "server/http/admission.h"
#include "server/http/listener.h"
#include "server/http/reply.h"
#include "server/routes/routes.h"
#include "server/work.h"

enum {
    FIRST_BODY_CAPACITY = 1 << 20,
    BODY_GROWTH = 8,
    /* A refused body up to this size is read to its end, which keeps the connection usable. */
    MAX_DISCARDED_BODY = 1 << 20
};

/* The buffer grows towards the declared size as bytes arrive, so a false length reserves little. */
static void store(struct exchange *exchange, const char *bytes, size_t size)
{
    struct buffer *body = &exchange->body;
    size_t needed = body->length + size, room = exchange->declared_bytes;

    if (needed >= body->capacity && needed <= room) {
        while (room > FIRST_BODY_CAPACITY && room / BODY_GROWTH >= needed)
            room /= BODY_GROWTH;

        char *larger = arena_realloc(body->arena, body->data, body->length, room + 1);
        if (!larger)
            return;
        body->data = larger;
        body->capacity = room + 1;
    }
    buffer_append(body, bytes, size);
}

static void receive(struct connection *connection, const char *bytes, size_t size)
{
    struct exchange *exchange = &connection->exchange;
    struct task *task = &exchange->task;

    exchange->received_bytes += size;
    if (task->fault.code == FAULT_NONE && admit_body(exchange, exchange->received_bytes) &&
        exchange->route->takes_body)
        store(exchange, bytes, size);
    if (task_ok(task))
        return;
    task_record_failure(task);
    arena_clear(&task->arena, NULL);
    if (connection->stage == RECEIVING &&
        (exchange->received_bytes > MAX_DISCARDED_BODY || task->fault.code == FAULT_TOO_LARGE))
        reply_interrupt(connection);
}

static enum MHD_Result begin(struct connection *connection, const char *target, const char *method)
{
    struct exchange *exchange = &connection->exchange;

    admit(connection, target, method);
    exchange->server->requests_in_flight++;
    connection->used = true;
    connection_enter(connection, RECEIVING);
    if (exchange->task.fault.code == FAULT_NONE)
        return MHD_YES;

    /* Replying now saves a waiting client from uploading, but it closes the connection. */
    if (text_length(exchange_header(exchange, MHD_HTTP_HEADER_EXPECT)) > 0 ||
        exchange->task.fault.code == FAULT_BAD_REQUEST)
        return reply_send(connection);
    if (exchange->task.fault.code == FAULT_TOO_LARGE)
        return reply_interrupt(connection) ? MHD_YES : reply_send(connection);
    if (exchange->declared_bytes > MAX_DISCARDED_BODY)
        reply_interrupt(connection);
    return MHD_YES;
}

enum MHD_Result request_advance(void *server, struct MHD_Connection *http, const char *target,
                                const char *method, const char *version, const char *upload,
                                size_t *upload_size, void **context)
{
    struct connection *connection = *context;

    (void)server;
    (void)version;
    if (!connection) {
        connection =
            MHD_get_connection_info(http, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
        *context = connection;
        return connection ? begin(connection, target, method) : MHD_NO;
    }
    if (*upload_size > 0) {
        receive(connection, upload, *upload_size);
        *upload_size = 0;
        return MHD_YES;
    }
    if (connection->stage == DISCARDING)
        return MHD_NO;

    struct exchange *exchange = &connection->exchange;
    if (connection->stage == WORKING || !exchange->route->solve ||
        exchange->task.fault.code != FAULT_NONE)
        return reply_send(connection);
    connection_enter(connection, WORKING);
    MHD_suspend_connection(http); /* first, because a worker may finish at once */
    work_submit(exchange);
    return MHD_YES;
}

static void log_exchange(const struct exchange *exchange, double seconds)
{
    const struct fault *fault = &exchange->task.fault;
    unsigned status = fault_kinds[fault->code].status;
    const char *level = status < 500 ? "info" : "warning";
    struct buffer *line = log_begin(exchange->server->log,
                                    fault->code == FAULT_WRONG_RESULT ? "error" : level, "request");
    char peer[INET6_ADDRSTRLEN];

    format_address(
        MHD_get_connection_info(exchange->http, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr,
        peer);
    json_write_string(line, "request_id", exchange->id);
    json_write_string(line, "peer", peer);
    json_write_string(line, "method", exchange->method);
    json_write_string(line, "path", exchange->path);
    json_write_number(line, "status", status);
    if (fault->code != FAULT_NONE)
        json_write_string(line, "code", fault_kinds[fault->code].name);
    if (status >= 500) /* other details quote the caller's data, which is not logged */
        json_write_string(line, "detail", fault->detail);
    json_write_number(line, "seconds", round(seconds * 1e6) / 1e6);
    json_write_number(line, "received_bytes", (double)exchange->received_bytes);
    json_write_number(line, "sent_bytes", (double)exchange->response.size);
    log_end(exchange->server->log);
}

void request_end(void *server_context, struct MHD_Connection *http, void **context,
                 enum MHD_RequestTerminationCode how)
{
    struct server *server = server_context;
    struct connection *connection = *context;

    (void)http;
    if (!connection)
        return;

    struct exchange *exchange = &connection->exchange;
    double seconds = clock_now() - exchange->started;

    assert(server->requests_in_flight > 0);
    if (how != MHD_REQUEST_TERMINATED_COMPLETED_OK || connection->stage == RECEIVING)
        fault_set(&exchange->task.fault, FAULT_CANCELLED, NO_LOCATION,
                  "the connection ended before the reply was sent");
    metrics_count(&server->metrics, exchange->route, exchange->task.fault.code, seconds);
    if (server->options.access_log || exchange->task.fault.code == FAULT_WRONG_RESULT)
        log_exchange(exchange, seconds);
    arena_clear(&exchange->task.arena, NULL);
    server->requests_in_flight--;
    connection_enter(connection, AWAITING);
    *context = NULL;
}
