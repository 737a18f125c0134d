/* Calls the API in-process, as the server and the command line do. */
#ifndef TESTS_CALL_H
#define TESTS_CALL_H

#include "api/api.h"
#include "api/formats/problem.h"

#define TEST_LIMITS ((struct limits){16 << 20, 1000000, 32})

/* Lasts until the next call. */
struct outcome {
    struct fault fault;
    const char *text; /* the reply, or the problem */
    json_t *json;     /* the same, if it is JSON */
};

/* `query` is like "a=1&b=2", with no escapes. */
const struct outcome *call_bytes(const struct operation *operation, const char *query,
                                 struct text body);
const struct outcome *call(const struct operation *operation, const char *query, const char *body);

/* Splits a query in place, and returns how many arguments it had. */
size_t split_query(char *query, struct argument *arguments);

/* The member at a path such as "cost.total", or NULL. */
json_t *member_at(json_t *root, const char *path);

#endif
