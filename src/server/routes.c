#include "server/routes.h"

const struct route routes[ROUTE_COUNT] = {
    [ROUTE_UNKNOWN] = {"unknown", ""},
    [ROUTE_SCHEDULE] = {"/v1/schedule", "POST", SCHEDULE},
    [ROUTE_RECOMMEND] = {"/v1/recommend", "POST", RECOMMEND},
    [ROUTE_BACKTEST] = {"/v1/backtest", "POST", BACKTEST},
    [ROUTE_POOL] = {"/v1/pools/{name}/recommendation", "GET, HEAD", RECOMMEND},
    [ROUTE_HEALTH] = {"/healthz", "GET, HEAD", .open = true},
    [ROUTE_READY] = {"/readyz", "GET, HEAD", .open = true},
    [ROUTE_METRICS] = {"/metrics", "GET, HEAD"},
    [ROUTE_ASSET] = {"static", "GET, HEAD", .open = true},
};

struct destination route_find(const char *path)
{
    struct text rest = text_of(path);

    if (text_skip(&rest, "/v1/pools/")) {
        struct text pool = text_take(&rest, '/');
        bool whole = text_equals(rest, text_of("recommendation"));
        return (struct destination){whole ? ROUTE_POOL : ROUTE_UNKNOWN, .pool = pool};
    }
    for (enum route_id id = 0; path[0] == '/' && id < ROUTE_COUNT; id++)
        if (strcmp(path, routes[id].name) == 0)
            return (struct destination){id};
    for (const struct asset *asset = assets; asset->path; asset++)
        if (strcmp(path, asset->path) == 0)
            return (struct destination){ROUTE_ASSET, asset};
    return (struct destination){ROUTE_UNKNOWN};
}

bool route_allows(const struct route *route, const char *method)
{
    for (struct text rest = text_of(route->allow); rest.at < rest.end;)
        if (text_equals(text_trim(text_take(&rest, ',')), text_of(method)))
            return true;
    return false;
}
