#ifndef SERVER_ADMISSION_H
#define SERVER_ADMISSION_H

#include "server/exchange.h"

/* Reads the request line and headers into a fresh exchange. A refusal is its task's fault. */
void admit(struct connection *connection, const char *path, const char *method);

/* False, with a fault, if a body of this size is too large. */
bool admit_body(struct exchange *exchange, size_t bytes);

/* A header's value, or NULL. */
const char *exchange_header(const struct exchange *exchange, const char *name);

#endif
