/* What request headers say. */
#ifndef SERVER_HEADERS_H
#define SERVER_HEADERS_H

#include <stdbool.h>

enum { LONGEST_REQUEST_ID = 64 };

/* Whether a caller's X-Request-Id can go into a header and a log as it is. */
bool is_safe_request_id(const char *id);

bool accept_prefers_csv(const char *accept);

#endif
