/* A cost that no mix can beat, from the relaxation. */
#ifndef MIX_BOUND_H
#define MIX_BOUND_H

#include "mix/relaxation.h"

/* Also fills in the relaxation. */
bool mix_bound(rs_run *run, const struct mix_table *table, const struct relaxation *relaxed,
               double *lower_bound);

#endif
