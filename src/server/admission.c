#include "server/admission.h"

#include <stdlib.h>

#include "base/clock.h"
#include "server/token.h"

const char *exchange_header(const struct exchange *exchange, const char *name)
{
    return MHD_lookup_connection_value(exchange->http, MHD_HEADER_KIND, name);
}

static void copy_cut(char *to, size_t size, const char *from)
{
    *(char *)mempcpy(to, from, strnlen(from, size - 1)) = '\0';
}

static void assign_id(struct exchange *exchange)
{
    const char *offered = exchange_header(exchange, "X-Request-Id");

    if (offered && is_safe_request_id(offered)) {
        copy_cut(exchange->id, sizeof exchange->id, offered);
        return;
    }

    uint64_t number = exchange->server->next_request_id++;
    for (size_t i = 16; i-- > 0; number >>= 4)
        exchange->id[i] = "0123456789abcdef"[number & 15];
}

bool admit_body(struct exchange *exchange, size_t bytes)
{
    struct task *task = &exchange->task;

    return bytes <= task->limits.body_bytes ||
           task_fail(task, FAULT_TOO_LARGE, NOWHERE,
                     "the body is over %zu bytes: shorten the trace, or raise --max-body",
                     task->limits.body_bytes);
}

static enum MHD_Result count_lengths(void *count, enum MHD_ValueKind kind, const char *name,
                                     const char *value)
{
    (void)kind;
    (void)value;
    *(int *)count += text_is(text_of(name), "Content-Length|Transfer-Encoding");
    return MHD_YES;
}

/* Where a proxy and we could disagree on a body's end, a second request could hide in it. */
static bool check_framing(struct exchange *exchange)
{
    const char *length = exchange_header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    const char *transfer = exchange_header(exchange, MHD_HTTP_HEADER_TRANSFER_ENCODING);
    int lengths = 0;

    MHD_get_connection_values(exchange->http, MHD_HEADER_KIND, count_lengths, &lengths);
    exchange->declared_bytes = length ? strtoull(length, NULL, 10) : 0;
    return (lengths <= 1 && (!transfer || text_is(text_of(transfer), "chunked"))) ||
           task_fail(&exchange->task, FAULT_BAD_REQUEST, NOWHERE,
                     "the body's length is unclear: send one Content-Length, or Transfer-Encoding: "
                     "chunked, and not both");
}

static bool check_destination(struct exchange *exchange, const char *method)
{
    struct server *server = exchange->server;
    const struct route *route = &routes[exchange->destination.route];
    struct task *task = &exchange->task;

    if (server->token && !route->open &&
        !token_admits(server->token, exchange_header(exchange, MHD_HTTP_HEADER_AUTHORIZATION)))
        return task_fail(
            task, FAULT_UNAUTHORIZED, NOWHERE,
            "this service needs its token: send the header Authorization: Bearer TOKEN");
    if (exchange->destination.route == ROUTE_UNKNOWN)
        return task_fail(task, FAULT_NOT_FOUND, NOWHERE,
                         "there is nothing at %s: try /v1/schedule, or see /openapi.yaml",
                         exchange->path);
    if (!route_allows(route, method))
        return task_fail(task, FAULT_METHOD_NOT_ALLOWED, NOWHERE, "%s does not take %s: use %s",
                         exchange->path, exchange->method, route->allow);
    if (exchange->destination.route != ROUTE_POOL)
        return true;
    exchange->pool = pools_find(&server->pools, exchange->destination.pool);
    return exchange->pool ||
           task_fail(task, FAULT_NOT_FOUND, NOWHERE,
                     "there is no pool named '%.*s': add it to the file that --pools names",
                     SHOWN(exchange->destination.pool));
}

static bool check_capacity(const struct connection *connection, struct task *task)
{
    const struct exchange *exchange = &connection->exchange;
    enum route_id route = exchange->destination.route;
    enum server_phase phase = exchange->server->phase;

    if ((route == ROUTE_READY && phase != SERVING) ||
        (routes[route].operation && phase == CLOSING && connection->used))
        return task_fail(task, FAULT_DRAINING, NOWHERE,
                         "the service is shutting down: try again, or try another replica");
    return !connection->surplus || route == ROUTE_HEALTH || route == ROUTE_READY ||
           task_fail(
               task, FAULT_BUSY, NOWHERE,
               "too many connections are open: try again shortly, or raise --max-connections");
}

static enum MHD_Result take_argument(void *context, enum MHD_ValueKind kind, const char *name,
                                     size_t name_length, const char *value, size_t value_length)
{
    struct exchange *exchange = context;
    size_t *count = &exchange->request.argument_count;

    (void)kind;
    if (strlen(name) != name_length || (value && strlen(value) != value_length))
        fault_set(&exchange->task.fault, FAULT_BAD_REQUEST, NOWHERE,
                  "the query holds %%00: remove it");
    else if (*count == MOST_ARGUMENTS)
        fault_set(
            &exchange->task.fault, FAULT_REPEATED_PARAMETER, NOWHERE,
            "the query has over %d parameters: give each once, and separate a list with commas",
            MOST_ARGUMENTS);
    else if (name_length > 0 || value_length > 0)
        exchange->arguments[(*count)++] = (struct argument){name, value ? value : ""};
    return MHD_YES;
}

static bool read_request(struct exchange *exchange)
{
    const char *encoding = exchange_header(exchange, MHD_HTTP_HEADER_CONTENT_ENCODING);
    const char *accept = exchange_header(exchange, MHD_HTTP_HEADER_ACCEPT);
    struct task *task = &exchange->task;

    exchange->request = (struct api_request){
        .operation = routes[exchange->destination.route].operation,
        .arguments = exchange->arguments,
        .gzip = encoding && text_is(text_of(encoding), "gzip|x-gzip"),
        .accepts_csv = accept && accept_prefers_csv(accept),
    };
    if (encoding && !exchange->request.gzip && !text_is(text_of(encoding), "identity"))
        return task_fail(task, FAULT_UNSUPPORTED_ENCODING, NOWHERE,
                         "Content-Encoding %.40s is not supported: use gzip, or none", encoding);
    MHD_get_connection_values_n(exchange->http, MHD_GET_ARGUMENT_KIND, take_argument, exchange);
    return !exchange->pool || exchange->request.argument_count == 0 ||
           task_fail(task, FAULT_UNKNOWN_PARAMETER, IN_FIELD(exchange->arguments->name),
                     "a pool takes no parameters from callers: set them in the pools file");
}

void admit(struct connection *connection, const char *path, const char *method)
{
    struct exchange *exchange = &connection->exchange;
    struct server *server = exchange->server;
    const struct server_options *options = &server->options;

    *exchange = (struct exchange){
        .server = server,
        .http = exchange->http,
        .socket = exchange->socket,
        .destination = route_find(path),
        .started = clock_now(),
        .body = {&exchange->task.arena},
        .task = {{&server->memory},
                 {(size_t)options->max_body, (size_t)options->max_steps,
                  (size_t)options->max_nesting}},
    };
    copy_cut(exchange->method, sizeof exchange->method, method);
    copy_cut(exchange->path, sizeof exchange->path, path);
    assign_id(exchange);
    if (check_framing(exchange) && check_destination(exchange, method) &&
        check_capacity(connection, &exchange->task) &&
        admit_body(exchange, exchange->declared_bytes) &&
        routes[exchange->destination.route].operation)
        read_request(exchange);
}
