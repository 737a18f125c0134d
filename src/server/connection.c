/* libmicrohttpd's own timeout counts only silence, so a client that drips bytes escapes it. */
#include <stdlib.h>

#include "base/clock.h"
#include "server/reply.h"

#define BRIEF_SECONDS 1.0
#define FIRST_REQUEST_SECONDS 0.25

void connection_enter(struct connection *connection, enum stage stage)
{
    double allowed = connection->exchange.server->options.upload_seconds;

    connection->stage = stage;
    connection->deadline = clock_now() + (connection->surplus ? BRIEF_SECONDS : allowed);
}

static struct connection *open_connection(struct server *server, struct MHD_Connection *http)
{
    struct connection *connection = malloc(sizeof *connection);

    if (!connection)
        return NULL;
    *connection = (struct connection){
        .exchange =
            {.server = server,
             .http = http,
             .socket = MHD_get_connection_info(http, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd,
             .started = clock_now()},
        .next = server->connections,
        .link = &server->connections,
        .surplus = (double)server->connection_count >= server->options.max_connections,
    };
    if (connection->next)
        connection->next->link = &connection->next;
    server->connections = connection;
    server->connection_count += !connection->surplus;
    connection_enter(connection, AWAITING);
    return connection;
}

void connection_notify(void *server, struct MHD_Connection *http, void **context,
                       enum MHD_ConnectionNotificationCode event)
{
    struct connection *connection = *context;

    if (event == MHD_CONNECTION_NOTIFY_STARTED) {
        *context = open_connection(server, http);
    } else if (connection) {
        *connection->link = connection->next;
        if (connection->next)
            connection->next->link = connection->link;
        connection->exchange.server->connection_count -= !connection->surplus;
        free(connection);
    }
}

/* In epoll mode libmicrohttpd misses a close that comes with the last bytes; this repeats it. */
static void notice_close(const struct connection *connection)
{
    char byte;

    if (recv(connection->exchange.socket, &byte, 1, MSG_PEEK | MSG_DONTWAIT) == 0)
        shutdown(connection->exchange.socket, SHUT_RD);
}

static void hang_up(struct connection *connection)
{
    struct exchange *exchange = &connection->exchange;

    /* After a polite close, a client that is blocked on a full window would stay blocked. */
    if (connection->stage == LINGERING || connection->stage == REPLYING)
        setsockopt(exchange->socket, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0},
                   sizeof(struct linger));
    if (connection->stage == RECEIVING && exchange->server->abandoning)
        fault_set(&exchange->task.fault, FAULT_DRAINING, NOWHERE, ABANDONED);
    if (connection->stage == RECEIVING) {
        fault_set(&exchange->task.fault, FAULT_UPLOAD_TIMEOUT, NOWHERE,
                  "the body did not arrive within %.15g s: send it faster, compress it, or "
                  "raise --upload-seconds",
                  exchange->server->options.upload_seconds);
        reply_interrupt(connection);
    }
    shutdown(exchange->socket, SHUT_RDWR);
}

void connections_expire(struct server *server, double now)
{
    for (struct connection *connection = server->connections; connection;
         connection = connection->next) {
        if (connection->stage == WORKING)
            continue;
        if (server->abandoning)
            connection->deadline = fmin(connection->deadline, now + BRIEF_SECONDS);
        if (now >= connection->deadline) {
            hang_up(connection);
        } else if (now >= connection->next_peek) {
            connection->next_peek = now + BRIEF_SECONDS;
            notice_close(connection);
        }
    }
}

bool connections_pending(const struct server *server, double now)
{
    for (const struct connection *connection = server->connections; connection;
         connection = connection->next)
        if (!connection->used && now < connection->exchange.started + FIRST_REQUEST_SECONDS)
            return true;
    return false;
}
