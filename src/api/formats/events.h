/* Events in JSON replies. */
#ifndef API_FORMATS_EVENTS_H
#define API_FORMATS_EVENTS_H

#include "api/operations/answer.h"
#include "base/buffer.h"

void events_write_days(struct buffer *out, unsigned days);

/* With include_load, writes the events as they were read, each with its periods within `span`. */
void events_write_echo(struct buffer *out, const struct answer *answer, struct period span);

#endif
