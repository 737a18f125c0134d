/* One guard behind all readers: a file that plainly has many times must not lose them unsaid. */
#ifndef TRACE_LOST_TIMES_H
#define TRACE_LOST_TIMES_H

#include "trace/recording.h"

/* The first thing in the text that looks like a date, a clock time or an epoch; or empty text. */
struct text time_like_token(struct text text);

/* Warns if the recording has no times, or only one, and the file that it came from has several. */
void lost_times_warn(struct task *task, struct text file, const struct trace_options *options,
                     const struct recording *recording);

#endif
