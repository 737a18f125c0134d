#ifndef API_OPERATIONS_BACKTEST_H
#define API_OPERATIONS_BACKTEST_H

#include "api/operations/optimum.h"

struct backtest {
    struct optimum optimum;
    rs_commitment_terms terms;
    rs_backtest replays;
};

static inline const rs_backtest *replays_of(const struct answer *answer)
{
    return &((const struct backtest *)answer->result)->replays;
}

extern const char *const policy_names[RS_POLICY_COUNT];

#endif
