/* The parts that summaries share. A summary is the reply that a person at a terminal gets. */
#ifndef API_FORMATS_SUMMARY_H
#define API_FORMATS_SUMMARY_H

#include "api/formats/format.h"
#include "api/operations/phrases.h"

/* The lines with which every summary ends: what it rests on, and the warnings. */
void summary_write_ending(struct buffer *out, const struct answer *answer);
void summary_write_warnings(struct buffer *out, struct task *task);

/* The start of a table's heading and rows: a name, the cost, and the power-ups. */
void summary_write_cost_heading(struct buffer *out, const char *names, const struct answer *answer);
void summary_write_cost(struct buffer *out, const char *name, const struct answer *answer,
                        const rs_cost *cost);

#define SUMMARY_CONTENT_TYPE "text/plain; charset=utf-8"

#endif
