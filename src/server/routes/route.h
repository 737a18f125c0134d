/* A route is a path and the functions that answer it. The table is in routes.c. */
#ifndef SERVER_ROUTES_ROUTE_H
#define SERVER_ROUTES_ROUTE_H

#include "api/operation.h"

struct exchange;

struct route { /* NOLINT(*Padding): the order is that of a request's stages */
    /* Also the label in metrics. One segment may be {name}, which matches any. */
    const char *path;
    bool (*matches)(const char *path); /* optional: replaces the comparison with `path` */
    const char *methods;               /* as in an Allow header, or NULL for any */
    const struct operation *operation; /* for handlers that several routes share */
    bool takes_body;
    bool (*is_open)(const struct exchange *exchange); /* optional: true if no token is needed */
    bool fetch_may_be_slow; /* it gets --solve-seconds, and not the few that KEDA waits */
    bool is_probe;          /* answered even when there are too many connections */

    /*
     * The handlers, in the order in which they run. A route has either `solve` or `respond`, and
     * that one sets the response. The others are optional. A handler fails by setting a fault.
     */
    bool (*admit)(struct exchange *exchange);   /* on the network thread, before the body is read */
    bool (*fetch)(struct exchange *exchange);   /* on a thread that may wait for Prometheus */
    bool (*solve)(struct exchange *exchange);   /* on a worker; it may be cancelled and run again */
    void (*respond)(struct exchange *exchange); /* on the network thread, so it must be quick */
};

enum { MAX_ROUTES = 32 };

#endif
