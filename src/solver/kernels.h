/*
 * The hot loops. kernels_loops.c is compiled once for each instruction set, and every build gives
 * the same bits, so the choice never shows in an answer.
 */
#ifndef RS_SOLVER_KERNELS_H
#define RS_SOLVER_KERNELS_H

#include "solver/cost.h"

/* The relative error that rounding up ignores, so that load 2.1 on capacity 0.7 needs 3 servers. */
#define RS_ROUNDING_TOLERANCE 1e-12

/* Parallel arrays. `servers` holds counts or levels, as doubles so that loops need not convert. */
typedef struct rs_batch {
    size_t count;
    const double *work, *price, *servers;
} rs_batch;

/* For a step that is not convex: which rising envelope of its marginals to use in their place. */
typedef enum rs_envelope { RS_NO_ENVELOPE, RS_ENVELOPE_BELOW, RS_ENVELOPE_ABOVE } rs_envelope;

/*
 * One round of level bisection. Step `lane * rows + row` is at index `row * RS_LANES + lane`;
 * `level` and `next_level` have a spare row before them.
 */
typedef struct rs_round {
    size_t rows;
    double power_up_cost;
    double initial_servers;
    double stride; /* how far levels move for the next round */
    double *work, *price, *lower, *upper, *marginal;
    double *level, *extra_cost, *next_level;
} rs_round;

/* What the check on a reply adds up, in one pass over a block of counts and their loads. */
typedef struct rs_tally {
    int32_t fewest, most;
    int64_t server_steps, power_ups;
    bool is_short; /* some load is above what its servers may carry */
} rs_tally;

typedef struct rs_kernels {
    const char *name;
    rs_instruction_set instruction_set;

    void (*divide)(const double *values, size_t count, double divisor, double *out);

    /* The servers that each load needs, capped at INT32_MAX. False if a load is invalid. */
    bool (*needs)(const rs_problem *problem, size_t first, size_t count, int32_t *need);

    /* One result for each of `levels`. */
    void (*step_costs)(const rs_curve *curve, const rs_levels *levels, double *cost);
    void (*step_marginals)(const rs_curve *curve, const rs_levels *levels, double *marginal);

    /* Fills the round's `marginal`. An envelope spans the levels in (fewest, most]. */
    void (*marginals)(const rs_curve *curve, rs_envelope side, const rs_round *round);

    /* Runs one round of bisection, which fills `marginal`, `extra_cost` and `next_level`. */
    void (*bisect)(const rs_curve *curve, rs_envelope side, const rs_round *round);

    /* Adds the operating cost and power-ups of up to RS_BLOCK steps. */
    void (*sum_costs)(const rs_curve *curve, const rs_batch *batch, const int32_t *servers,
                      int32_t before, rs_cost *cost);

    /* `count` is from 1 to RS_BLOCK, and `carried` is the load that one server may have. */
    rs_tally (*tally)(const double *load, const int32_t *servers, size_t count, int32_t before,
                      double carried);

    /* In place: values[i] becomes the extreme of values[i .. i + width), for i below `count`. */
    void (*slide_max)(int32_t *values, size_t count, size_t width);
    void (*slide_min)(int32_t *values, size_t count, size_t width);

    void (*min_max)(const int32_t *values, size_t count, int32_t *min, int32_t *max);
} rs_kernels;

/* A pass takes this many steps at a time, so that its arrays stay in the first-level cache. */
enum { RS_BLOCK = 512 };

/*
 * Returns the builds that this processor can run, with the fastest at rank 0; NULL after the last.
 */
const rs_kernels *rs_kernels_supported(size_t rank);

/* `options` may be NULL. Picks the best kernels for this processor. */
rs_run rs_run_begin(const rs_options *options);

#endif
