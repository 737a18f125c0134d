/*
 * JSON lines on standard error. A thread of its own writes them, so a slow reader never stalls the
 * service: lines are dropped and counted instead. One thread adds lines.
 */
#ifndef SERVER_LOG_H
#define SERVER_LOG_H

#include "base/buffer.h"

struct log;

/* NULL if the thread cannot start. */
struct log *log_start(void);

/* Writes what is left, unless the reader is stuck. Takes NULL. */
void log_stop(struct log *log);

/* Opens a line with the time and these two; the caller emits more members, then ends it. */
struct buffer *log_begin(struct log *log, const char *level, const char *message);
void log_end(struct log *log);

/* Hands the lines so far to the writer. */
void log_flush(struct log *log);

size_t log_dropped(const struct log *log);

#endif
