#ifndef TRACE_ENCODING_H
#define TRACE_ENCODING_H

#include "base/task.h"
#include "base/text.h"

/* Drops a byte-order mark and turns UTF-16 or UTF-32 into UTF-8. Refuses known binary files. */
bool encoding_unwrap(struct task *task, struct text *text);

/* Takes text that is not valid UTF-8 to be Windows-1252, and converts it. */
bool encoding_repair(struct task *task, struct text *text);

#endif
