/* A multipart/form-data body, as `curl -F` and browsers send it. It is known by its content. */
#ifndef API_REQUEST_MULTIPART_H
#define API_REQUEST_MULTIPART_H

#include "api/request/request.h"

bool multipart_detect(struct text body);

/*
 * The part named load becomes the request's body. A file for a parameter that varies by step
 * becomes an attachment, and any other part an argument.
 */
bool multipart_unpack(struct task *task, struct api_request *request);

#endif
