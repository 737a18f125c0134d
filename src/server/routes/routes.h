/* Every route, and how a request finds its own. */
#ifndef SERVER_ROUTES_ROUTES_H
#define SERVER_ROUTES_ROUTES_H

#include "server/routes/route.h"

/* Ends with {0}. */
extern const struct route routes[];

/* Never NULL, because the last route matches every path. */
const struct route *route_find(const char *path, struct text *path_argument);

bool route_allows(const struct route *route, const char *method);

#endif
