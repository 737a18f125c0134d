/* The handlers that the table in routes.c names. */
#ifndef SERVER_ROUTES_HANDLERS_H
#define SERVER_ROUTES_HANDLERS_H

#include "api/api.h"
#include "server/http/exchange.h"

/* operations.c */
bool operation_solve(struct exchange *exchange);

/* A request for the route's operation, in the format that the Accept header prefers. */
struct api_request operation_request(const struct exchange *exchange);

/* Makes an operation's reply the response. */
bool operation_respond(struct exchange *exchange, const struct api_reply *reply);

/* pools.c */
struct pool *pool_of(const struct exchange *exchange); /* NULL if there is none of that name */
bool pool_is_open(const struct exchange *exchange);
bool pool_admit(struct exchange *exchange);
bool recommendation_fetch(struct exchange *exchange);
bool recommendation_solve(struct exchange *exchange);
bool pool_history_fetch(struct exchange *exchange);
bool pool_history_solve(struct exchange *exchange);

/* pool_list.c */
void pool_list_respond(struct exchange *exchange);

/* scan.c */
bool scan_solve(struct exchange *exchange);
bool scan_workload_solve(struct exchange *exchange);

/* agones.c */
bool agones_fetch(struct exchange *exchange);
bool agones_solve(struct exchange *exchange);

/* status.c */
bool readiness_admit(struct exchange *exchange);
void health_respond(struct exchange *exchange);
void metrics_respond(struct exchange *exchange);

/* assets.c */
bool asset_exists(const char *path);
void asset_respond(struct exchange *exchange);

#endif
