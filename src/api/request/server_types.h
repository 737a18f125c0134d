/* Reads the parameter server_types, from JSON or from a table with a row for each type. */
#ifndef API_REQUEST_SERVER_TYPES_H
#define API_REQUEST_SERVER_TYPES_H

#include "api/request/input.h"
#include "mix/mix.h"

/* A NaN was left out. */
struct server_type {
    const char *name;
    double server_capacity, power_up_cost, boot_seconds, initial_servers;
    struct number_list server_price, min_servers, max_servers;
};

struct server_types {
    struct server_type all[MIX_MAX_TYPES];
    size_t count;
};

bool server_types_read(struct task *task, const struct input *input, struct server_types *types);

#endif
