/* Writes the service's metrics in Prometheus's text format. */
#ifndef SERVER_METRICS_TEXT_H
#define SERVER_METRICS_TEXT_H

#include "server/state.h"

void metrics_write(struct buffer *out, struct server *server);

#endif
