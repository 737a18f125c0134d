/*
 * The hot loops. kernels.c is compiled once for each instruction set, and every build gives the
 * same bits, so the choice never shows in an answer.
 */
#ifndef RS_SOLVER_KERNELS_H
#define RS_SOLVER_KERNELS_H

#include "solver/curve.h"

/* Needs are rounded up after this, so that load 2.1 on capacity 0.7 needs 3 servers. */
#define RS_FORGIVENESS (1 - 1e-12)

/* Stretches of a trace that are scanned side by side. */
enum { RS_LANES = 16, RS_CACHE_LINE = 64 };

/* Parallel arrays. `servers` holds counts or levels, as doubles so that loops need not convert. */
typedef struct rs_batch {
    size_t count;
    const double *work, *price, *servers;
} rs_batch;

/* Several counts within one step, or rising levels, in which case level[-1] is the one below. */
typedef struct rs_levels {
    size_t count;
    double work, price;
    const double *level;
    const double *inverse_product; /* for `charge`: 1 / (level * (level - 1)), found once */
} rs_levels;

/* How many levels have a marginal below 0, a premium below 0, and one of at most a power-up. */
typedef struct rs_census {
    int32_t paying, must_run, may_run;
    double first_marginal, last_marginal;
} rs_census;

/* One step of RS_FLEETS imagined fleets. Each keeps its servers, but no more than its `keep`. */
enum { RS_FLEETS = 32 };

typedef struct rs_fleets {
    double work, price, power_up_cost, fewest, most;
    double memory; /* the share of a record that outlasts a step */
    const double *keep, *weight;
    double *servers, *record;
} rs_fleets;

/* Which way a non-convex step's marginals are bent to make them rise with the level. */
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
    double *work, *price, *fewest, *most, *marginal;
    double *level, *premium, *next_level;
} rs_round;

typedef struct rs_kernels {
    const char *name;

    void (*divide)(const double *values, size_t count, double divisor, double *out);

    /* The servers that each load needs, capped at INT32_MAX. False if a load is invalid. */
    bool (*needs)(const rs_problem *problem, size_t first, size_t count, int32_t *need);

    double (*cost)(const rs_curve *curve, double work, double price, double servers);
    void (*step_costs)(const rs_curve *curve, const rs_levels *levels, double *cost);
    void (*step_marginals)(const rs_curve *curve, const rs_levels *levels, double *marginal);

    /* Adds marginals to premiums, which count as 0 up to `low` and as a power-up above `high`. */
    void (*charge)(const rs_curve *curve, const rs_levels *levels, double low, double high,
                   double power_up_cost, double *premium, rs_census *census);

    /* Adds the step's cost to each record, and returns the weighted mean of the new counts. */
    double (*run_fleets)(const rs_curve *curve, const rs_fleets *fleets);

    /* For each of RS_FLEETS values, how many are lower. */
    void (*rank)(const double *values, int32_t *ranks);

    /* Fills the round's `marginal`. An envelope spans the levels in (fewest, most]. */
    void (*marginals)(const rs_curve *curve, rs_envelope side, const rs_round *round);

    /* Fills `marginal`, then `premium`, then `next_level`. */
    void (*decide)(const rs_curve *curve, rs_envelope side, const rs_round *round);

    /* Adds the operating cost and power-ups of up to RS_BLOCK steps. */
    void (*tally)(const rs_curve *curve, const rs_batch *batch, const int32_t *servers,
                  int32_t before, rs_cost *cost);

    /* In place: values[i] becomes the extreme of values[i .. i + width), for i below `count`. */
    void (*slide_max)(int32_t *values, size_t count, size_t width);
    void (*slide_min)(int32_t *values, size_t count, size_t width);

    void (*extremes)(const int32_t *values, size_t count, int32_t *least, int32_t *greatest);
} rs_kernels;

/* Steps that a pass takes at a time, so that its arrays stay in the first-level cache. */
enum { RS_BLOCK = 512 };

/* The builds that this processor can run, fastest first, then NULL. */
const rs_kernels *rs_kernels_supported(size_t rank);

#endif
