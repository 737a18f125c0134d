/*
 * Wakes the network thread when a worker has resumed a connection, which libmicrohttpd does only
 * for a loop of its own. While that thread is awake, ringing takes no system call.
 */
#ifndef SERVER_DOORBELL_H
#define SERVER_DOORBELL_H

#include <stdatomic.h>
#include <stdbool.h>

struct doorbell {
    int event;
    atomic_int state;
};

bool doorbell_open(struct doorbell *doorbell);
void doorbell_close(struct doorbell *doorbell);
void doorbell_ring(struct doorbell *doorbell);

/* Returns once it has rung since the last call, `fd` is readable, a signal comes or time is up. */
void doorbell_wait(struct doorbell *doorbell, int fd, int timeout_ms);

#endif
