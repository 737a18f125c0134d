/*
 * One request and its reply. It belongs to the network thread, except while its connection is
 * suspended: then it is a worker's, until that worker resumes the connection.
 */
#ifndef SERVER_EXCHANGE_H
#define SERVER_EXCHANGE_H

#include <microhttpd.h>

#include "api/input.h"
#include "server/headers.h"
#include "server/state.h"

#define ABANDONED "the service was told to stop at once: try another replica"

enum stage {
    AWAITING, /* no request yet */
    RECEIVING,
    WORKING,
    REPLYING,
    LINGERING /* refused in mid-upload; the rest is read and dropped, lest the reply be lost */
};

enum { MOST_ARGUMENTS = 40 };

struct exchange {
    struct job job; /* first, so that a job is its exchange */
    struct server *server;
    struct MHD_Connection *http;
    int socket;

    char id[LONGEST_REQUEST_ID + 1], method[16], path[200];
    struct destination destination;
    struct pool *pool;
    double started, next_look;
    double work_started;
    bool demoted; /* too slow for the express thread */

    size_t declared_bytes, received_bytes, sent_bytes;
    struct buffer body;
    struct argument arguments[MOST_ARGUMENTS];
    struct api_request request;
    struct input pool_input;
    struct api_reply reply;
    struct task task;
};

struct connection {
    struct exchange exchange;
    struct connection *next, **link;
    enum stage stage;
    double deadline, next_peek;
    bool surplus; /* past the limit: it gets probes answered, or one refusal */
    bool used;
};

/* libmicrohttpd's callbacks; each is given the server. */
void connection_notify(void *server, struct MHD_Connection *http, void **context,
                       enum MHD_ConnectionNotificationCode event);
enum MHD_Result exchange_advance(void *server, struct MHD_Connection *http, const char *path,
                                 const char *method, const char *version, const char *upload,
                                 size_t *upload_size, void **context);
void exchange_end(void *server, struct MHD_Connection *http, void **context,
                  enum MHD_RequestTerminationCode how);

/* Starts a stage, and the time allowed for it. */
void connection_enter(struct connection *connection, enum stage stage);

/* Hangs up on the connections whose time is over, or whose client has gone. */
void connections_expire(struct server *server, double now);

/* Whether some new connection may still be about to send its first request. */
bool connections_pending(const struct server *server, double now);

#endif
