/* The parts of replies that describe the best schedule. */
#ifndef API_FORMATS_OPTIMUM_H
#define API_FORMATS_OPTIMUM_H

#include "api/operations/optimum.h"
#include "base/buffer.h"

/* These write nothing if there is no commitment. */
void commitment_write(struct buffer *out, const struct answer *answer,
                      const struct optimum *optimum);
void commitment_summarise(struct buffer *out, const struct answer *answer,
                          const struct optimum *optimum);

/* These write nothing unless the cost of the rules is known. */
void rules_write_cost(struct buffer *out, const struct answer *answer,
                      const struct optimum *optimum);
void rules_summarise_cost(struct buffer *out, const struct answer *answer,
                          const struct optimum *optimum);

/* The JSON members that follow the counts: the cost, the baselines and any overload. */
void schedule_write_costs(struct buffer *out, const struct answer *answer);

#endif
