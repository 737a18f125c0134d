/* The workers' part of a request. Each path ends by resuming the suspended connection. */
#ifndef SERVER_WORK_H
#define SERVER_WORK_H

#include "server/exchange.h"

void work_submit(struct exchange *exchange);

/* Refuses the waiting requests whose deadline has passed. */
void work_expire(struct server *server, double now);

#endif
