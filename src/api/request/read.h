/* Reads a request's body and arguments into parameters and a trace. */
#ifndef API_REQUEST_READ_H
#define API_REQUEST_READ_H

#include "api/request/input.h"
#include "api/request/request.h"

bool input_read(struct task *task, const struct api_request *request, struct input *input);

#endif
