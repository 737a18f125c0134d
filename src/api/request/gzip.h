#ifndef API_REQUEST_GZIP_H
#define API_REQUEST_GZIP_H

#include "base/buffer.h"
#include "base/task.h"
#include "base/text.h"

bool gzip_detect(struct text bytes);

/* Unpacks into `out`, up to the task's limit on a body. */
bool gzip_unpack(struct task *task, struct text bytes, struct buffer *out);

#endif
