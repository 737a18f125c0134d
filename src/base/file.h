#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "base/buffer.h"
#include "base/task.h"

/* Appends a file of up to `limit` bytes, or standard input for "-". */
bool file_load(struct task *task, const char *path, size_t limit, struct buffer *contents);

#endif
