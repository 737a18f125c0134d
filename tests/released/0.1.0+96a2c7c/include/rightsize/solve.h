/* Solving. The library keeps no state, so any number of threads may call it at once. */
#ifndef RIGHTSIZE_SOLVE_H
#define RIGHTSIZE_SOLVE_H

#include <rightsize/problem.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define RS_PUBLIC __attribute__((visibility("default")))
#else
#define RS_PUBLIC
#endif

#define RS_NO_STEP SIZE_MAX

typedef enum rs_status {
    RS_OK,
    RS_INVALID,    /* a field is out of range */
    RS_INFEASIBLE, /* no count satisfies some step */
    RS_OVERFLOW,   /* costs are too large for a double */
    RS_TOO_LARGE,  /* the exact method would not finish; RS_APPROX will */
    RS_NO_MEMORY,
    RS_CANCELLED
} rs_status;

typedef struct rs_error {
    const char *field; /* static; NULL if no one field is at fault */
    size_t step;       /* from 0, or RS_NO_STEP */
    char message[256]; /* says what to change */
} rs_error;

typedef enum rs_algorithm {
    RS_EXACT,
    RS_APPROX /* the best schedule on the counts 0, 1, 2, 4, ..., max_servers */
} rs_algorithm;

/* Start from RS_OPTIONS_INIT. Callbacks run on the calling thread and are given `user`. */
typedef struct rs_options {
    unsigned version;
    rs_algorithm algorithm;
    bool (*cancelled)(void *user);              /* asked often; true stops the solver */
    void *(*allocate)(void *user, size_t size); /* set both or neither; default malloc and free */
    void (*release)(void *user, void *block);
    void *user;
} rs_options;

#define RS_OPTIONS_INIT                     \
    {                                       \
        .version = 1, .algorithm = RS_EXACT \
    }

typedef struct rs_cost {
    double total, operating, power_up;
    int64_t power_ups; /* servers started */
} rs_cost;

/*
 * Callers allocate rs_result, rs_cost and rs_error, and none of them has a version, so their
 * layouts never change. New outputs come through new functions.
 */
typedef struct rs_result {
    rs_cost cost;
    rs_cost static_baseline;      /* the peak need throughout, within each step's bounds */
    rs_cost follow_load_baseline; /* the fewest servers allowed in every step */
    const char *method;           /* static; for people to read */
    int guarantee;                /* proven bound on cost over optimum: 1, 4, or 0 for none */
    const char *unproven_because; /* static; set where guarantee is 0 */
    size_t overloaded_steps;      /* steps that `saturate` cut */
    size_t first_overloaded_step; /* or RS_NO_STEP */
    double cut_load;              /* summed over those steps */
} rs_result;

/*
 * Writes problem->steps counts to `servers`, and their cost to `result`. On failure both are
 * unspecified and `error` has the cause. `options` and `error` may be NULL. Nothing is left to
 * free.
 */
RS_PUBLIC rs_status rs_solve(const rs_problem *problem, const rs_options *options, int32_t *servers,
                             rs_result *result, rs_error *error);

/* The library's release, such as "1.2.3". */
RS_PUBLIC const char *rs_version(void);

#ifdef __cplusplus
}
#endif

#endif
