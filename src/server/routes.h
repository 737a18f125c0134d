#ifndef SERVER_ROUTES_H
#define SERVER_ROUTES_H

#include "api/parameters.h"
#include "server/assets.h"

enum route_id {
    ROUTE_UNKNOWN,
    ROUTE_SCHEDULE,
    ROUTE_RECOMMEND,
    ROUTE_BACKTEST,
    ROUTE_POOL,
    ROUTE_HEALTH,
    ROUTE_READY,
    ROUTE_METRICS,
    ROUTE_ASSET,
    ROUTE_COUNT
};

struct route {
    const char *name;         /* the path; for metrics, so never a caller's text */
    const char *allow;        /* its methods, as in an Allow header */
    enum operation operation; /* or 0 if no worker is needed */
    bool open;                /* needs no token */
};

extern const struct route routes[ROUTE_COUNT];

struct destination {
    enum route_id route;
    const struct asset *asset;
    struct text pool;
};

struct destination route_find(const char *path);
bool route_allows(const struct route *route, const char *method);

#endif
