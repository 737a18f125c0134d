/* Reads a file of any kind that holds samples: an export, an access log or a table. */
#ifndef TRACE_FILE_H
#define TRACE_FILE_H

#include "trace/recording.h"

bool file_is_json(struct text text);

/* The text must have been through encoding_unwrap. The file's kind may change the options. */
bool file_read(struct task *task, struct text text, struct trace_options *options,
               struct recording *recording);

/* What file_read checks after any reader, for a caller that has chosen the reader itself. */
bool file_check_reading(struct task *task, struct text text, const struct trace_options *options,
                        const struct recording *recording);

#endif
