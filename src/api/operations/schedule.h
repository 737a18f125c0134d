#ifndef API_OPERATIONS_SCHEDULE_H
#define API_OPERATIONS_SCHEDULE_H

#include <assert.h>

#include "api/operations/optimum.h"

static inline const struct optimum *schedule_of(const struct answer *answer)
{
    assert(answer->operation == &schedule_operation);
    return answer->result;
}

#endif
