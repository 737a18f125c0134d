#ifndef SERVER_SERVER_H
#define SERVER_SERVER_H

#include "server/options.h"

/* Serves until SIGTERM or SIGINT, and finishes the requests in flight. False if it cannot start. */
bool server_run(struct task *task, const struct server_options *options);

#endif
