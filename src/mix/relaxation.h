/* The linear relaxation of a mix, in which counts need not be whole. */
#ifndef MIX_RELAXATION_H
#define MIX_RELAXATION_H

#include "mix/table.h"

/* The caller gives the room. Whatever happens, all are finite and not negative. */
struct relaxation {
    double *servers;     /* nearly optimal counts, by step and type */
    double *start_worth; /* by step and type: what it is worth to have one running already */
    double *worth;       /* of a unit of capacity, in each step */
};

bool relaxation_solve(rs_run *run, const struct mix_table *table, const struct relaxation *result);

#endif
