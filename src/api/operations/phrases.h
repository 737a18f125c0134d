/* Figures as people write them, for warnings and summaries. */
#ifndef API_OPERATIONS_PHRASES_H
#define API_OPERATIONS_PHRASES_H

#include "api/operations/answer.h"

/* An amount as people write it, such as "1,234" or "12.35". It lasts as long as the task. */
const char *phrase_amount(const struct answer *answer, double amount);

/* A share to two or three digits, such as "0.84%". */
const char *phrase_percent(const struct answer *answer, double share);

/* A cost for a month if the step's length is known, and otherwise for the whole trace. */
const char *phrase_cost(const struct answer *answer, double total);

/* Like "2026-05-08", for a day counted from 1970, or for a moment in the request's zone. */
const char *phrase_date(const struct answer *answer, int64_t day);
const char *phrase_date_of(const struct answer *answer, int64_t time);

/* Like "column 'cpu', series 'a' and 'b'". */
const char *phrase_source(struct arena *arena, const struct trace_source *source);

/* The message as a command line needs it: "set server_price" becomes "set --server-price". */
const char *phrase_with_flags(struct arena *arena, const char *message);

#endif
