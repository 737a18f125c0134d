/* An operation is one kind of question. Each is a command and a route, with a file of its own. */
#ifndef API_OPERATION_H
#define API_OPERATION_H

#include "api/request/parameters.h"

struct answer;

struct operation {
    const char *name; /* as in its route, /v1/NAME */

    struct parameter_scope takes;

    size_t bytes_a_step; /* the least that solving takes, besides the load */
    size_t result_size;  /* of answer->result, which starts as zeros */
    bool (*solve)(struct answer *answer);
    bool (*audit)(struct answer *answer); /* checks the result before any of it is written */
};

/* One row for each operation. operations/NAME.c defines NAME_operation. */
#define OPERATIONS(ROW) \
    ROW(schedule)       \
    ROW(recommend)      \
    ROW(backtest)       \
    ROW(plan)           \
    ROW(mix)

#define DECLARE_OPERATION(name) extern const struct operation name##_operation;
OPERATIONS(DECLARE_OPERATION)

#endif
