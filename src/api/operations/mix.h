#ifndef API_OPERATIONS_MIX_H
#define API_OPERATIONS_MIX_H

#include "api/operations/answer.h"
#include "api/request/server_types.h"

struct mix_answer {
    struct server_types types;
    struct mix_problem problem;
    struct mix mix;
};

static inline const struct mix_answer *mix_of(const struct answer *answer)
{
    return answer->result;
}

static inline const int32_t *mix_servers(const struct answer *answer, size_t type)
{
    return mix_of(answer)->mix.servers + type * answer->problem.steps;
}

/* How far the cost may be above the best, as a share of that. */
static inline double mix_gap(const struct mix *mix)
{
    return mix->cost.total > mix->lower_bound
               ? (mix->cost.total - mix->lower_bound) / mix->lower_bound
               : 0;
}

#endif
