/* The state of the interior-point method in relaxation.c, and the linear algebra of its steps. */
#ifndef MIX_NEWTON_H
#define MIX_NEWTON_H

#include "mix/problem.h"

/* The constraints, in the order in which they are stored. The last has one for each step. */
enum { ABOVE_LOWER, BELOW_UPPER, RISE_POSITIVE, RISE_COVERS, DEMAND_MET, KINDS };

/* Capacity is in units of the mean demand, and cost in units of a typical price. */
struct method {
    const struct newton *newton;
    size_t steps, types, cells, constraints, stretch_steps;
    double gap, imbalance; /* the duality gap, and what stretches may have cost the bound */
    double power_up_cost[MIX_MAX_TYPES];
    double *price;        /* by cell */
    double *slack, *dual; /* by constraint; the first slacks also hold the solution */
    double *inverse_slack, *weight, *target, *slack_move, *dual_move;
    double *coupling, *rise_share, *rise_scale, *move; /* by cell */
    double *inverses;                                  /* a matrix for each step */
};

static inline double *part(const struct method *method, double *by_constraint, size_t which)
{
    return by_constraint + which * method->cells;
}

struct newton {
    /* Prepares the linear system at the present slacks and duals. */
    void (*factorise)(const struct method *method);

    /* Sets the slacks' moves towards duals of `target`: the wanted product over the slack. */
    void (*find_direction)(const struct method *method);
};

extern const struct newton newton_portable, newton_avx2, newton_avx512;

#endif
