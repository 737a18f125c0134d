#include "server/routes/routes.h"

#include "server/routes/handlers.h"

#define GET "GET, HEAD"

static bool always(const struct exchange *exchange)
{
    (void)exchange;
    return true;
}

static bool any_path(const char *path)
{
    (void)path;
    return true;
}

static bool refuse_unknown_path(struct exchange *exchange)
{
    return task_fail(&exchange->task, FAULT_NOT_FOUND, NO_LOCATION,
                     "there is nothing at %s: try /v1/schedule, or see /openapi.yaml",
                     exchange->path);
}

/* clang-format off */
#define OPERATION_ROUTE(name)                                                                      \
    {.path = "/v1/" #name, .methods = "POST", .operation = &name##_operation, .takes_body = true,  \
     .solve = operation_solve},

const struct route routes[] = {
    OPERATIONS(OPERATION_ROUTE)
    {.path = "/v1/pools", .methods = GET, .respond = pool_list_respond},
    {.path = "/v1/pools/{name}/recommendation", .methods = GET, .is_open = pool_is_open,
     .admit = pool_admit, .fetch = recommendation_fetch, .solve = recommendation_solve},
    {.path = "/v1/pools/{name}/backtest", .methods = GET, .operation = &backtest_operation,
     .admit = pool_admit, .fetch = pool_history_fetch, .fetch_may_be_slow = true,
     .solve = pool_history_solve},
    {.path = "/v1/pools/{name}/plan", .methods = GET, .operation = &plan_operation,
     .admit = pool_admit, .fetch = pool_history_fetch, .fetch_may_be_slow = true,
     .solve = pool_history_solve},
    {.path = "/v1/pools/{name}/agones", .methods = "POST", .takes_body = true,
     .is_open = pool_is_open, .admit = pool_admit, .fetch = agones_fetch, .solve = agones_solve},
    {.path = "/v1/scan", .methods = GET, .solve = scan_solve},
    {.path = "/v1/scan/workload", .methods = GET, .solve = scan_workload_solve},
    {.path = "/healthz", .methods = GET, .is_open = always, .is_probe = true,
     .respond = health_respond},
    {.path = "/readyz", .methods = GET, .is_open = always, .is_probe = true,
     .admit = readiness_admit, .respond = health_respond},
    {.path = "/metrics", .methods = GET, .respond = metrics_respond},
    {.path = "static", .matches = asset_exists, .methods = GET, .is_open = always,
     .respond = asset_respond},
    {.path = "unknown", .matches = any_path, .admit = refuse_unknown_path},
    {0},
};
/* clang-format on */

_Static_assert(ARRAY_LENGTH(routes) <= MAX_ROUTES, "the metrics have room for every route");

static bool path_matches(const char *pattern, const char *path, struct text *argument)
{
    for (; *pattern == *path && *pattern != '{'; pattern++, path++)
        if (*path == '\0')
            return true;
    if (*pattern != '{')
        return false;
    *argument = (struct text){.at = path, .end = strchrnul(path, '/')};
    return strcmp(strchr(pattern, '}') + 1, argument->end) == 0;
}

const struct route *route_find(const char *path, struct text *path_argument)
{
    const struct route *route = routes;

    while (
        !(route->matches ? route->matches(path) : path_matches(route->path, path, path_argument)))
        route++;
    return route;
}

bool route_allows(const struct route *route, const char *method)
{
    if (!route->methods)
        return true;
    for (struct text rest = text_of(route->methods); rest.at < rest.end;)
        if (text_equals(text_trim(text_take(&rest, ',')), text_of(method)))
            return true;
    return false;
}
