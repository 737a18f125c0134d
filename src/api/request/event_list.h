/* Reads the parameter `events`. */
#ifndef API_REQUEST_EVENT_LIST_H
#define API_REQUEST_EVENT_LIST_H

#include "api/request/input.h"
#include "events/events.h"

/* There are none if the parameter was left out. */
bool event_list_read(struct task *task, const struct input *input, struct events *events);

#endif
