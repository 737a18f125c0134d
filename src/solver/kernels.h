/*
 * The hot loops. kernels.c is compiled once for each instruction set, and every build gives the
 * same bits, so the choice never shows in an answer.
 */
#ifndef RS_SOLVER_KERNELS_H
#define RS_SOLVER_KERNELS_H

#include "solver/curve.h"

/* Stretches of a trace that are scanned side by side. */
enum { RS_LANES = 16 };

/* Parallel arrays. `servers` holds counts or levels, as doubles so that loops need not convert. */
typedef struct rs_batch {
    size_t count;
    const double *work, *price, *servers;
} rs_batch;

/* Which way a non-convex step's marginals are bent to make them rise with the level. */
typedef enum rs_envelope { RS_NO_ENVELOPE, RS_ENVELOPE_BELOW, RS_ENVELOPE_ABOVE } rs_envelope;

/*
 * One round of level bisection. Step `lane * rows + row` is at index `row * RS_LANES + lane`;
 * `level`, `premium` and `next_level` have a spare row on either side.
 */
typedef struct rs_round {
    size_t rows;
    double power_up_cost;
    double initial_servers;
    double stride; /* how far levels move for the next round */
    double *fewest, *most, *marginal;
    double *level, *premium, *next_level;
} rs_round;

typedef struct rs_kernels {
    const char *name;

    /* Work, and the servers that it needs, capped at INT32_MAX. False if a load is invalid. */
    bool (*needs)(const rs_problem *problem, size_t first, size_t count, double *work,
                  int32_t *need);

    void (*costs)(const rs_curve *curve, const rs_batch *batch, double *cost);
    void (*marginals)(const rs_curve *curve, const rs_batch *batch, double *marginal);

    /* Marginals bent over the levels in (fewest, most]. Overwrites `scratch`. */
    void (*envelope)(const rs_curve *curve, const rs_batch *batch, rs_envelope side,
                     const double *fewest, const double *most, double *scratch, double *marginal);

    /* Fills `premium`, then `next_level`. */
    void (*decide)(const rs_round *round);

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
