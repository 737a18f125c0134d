#include "server/doorbell.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { AWAKE, ASLEEP, RUNG };

bool doorbell_open(struct doorbell *doorbell)
{
    doorbell->event = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    doorbell->state = AWAKE;
    return doorbell->event >= 0;
}

void doorbell_close(struct doorbell *doorbell)
{
    close(doorbell->event);
}

void doorbell_ring(struct doorbell *doorbell)
{
    if (atomic_exchange(&doorbell->state, RUNG) == ASLEEP)
        eventfd_write(doorbell->event, 1);
}

void doorbell_wait(struct doorbell *doorbell, int fd, int timeout_ms)
{
    struct pollfd watched[] = {{doorbell->event, POLLIN}, {fd, POLLIN}};
    eventfd_t rings;

    if (atomic_exchange(&doorbell->state, ASLEEP) != RUNG && poll(watched, 2, timeout_ms) > 0 &&
        watched[0].revents)
        eventfd_read(doorbell->event, &rings);
    doorbell->state = AWAKE;
}
