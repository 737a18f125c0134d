/* The messages of the webhook that an Agones FleetAutoscaler calls. */
#ifndef POOLS_AGONES_H
#define POOLS_AGONES_H

#include "api/request/input.h"
#include "base/buffer.h"

struct agones_request {
    const char *uid;
    int32_t replicas;
    int32_t in_use; /* allocated and reserved */
    bool is_full;   /* none is ready, so the next player is turned away */
};

bool agones_read_request(struct task *task, struct text body, struct agones_request *request);

/*
 * Allocated servers cannot outnumber the fleet, so they are a served load. This gives the input the
 * count that Agones sent, and tells the policy if the fleet is full.
 */
void agones_add_counts(const struct agones_request *request, struct input *input);

/* Asks for `servers`, but never for fewer than are in use. */
void agones_write_response(struct buffer *out, const struct agones_request *request,
                           int32_t servers);

#endif
