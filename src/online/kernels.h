/* The policies' hot loops. Like the solver's, they are compiled once for each instruction set. */
#ifndef RS_ONLINE_KERNELS_H
#define RS_ONLINE_KERNELS_H

#include "solver/solver.h"

/* One step of `lazy`, for a run of levels. lazy.h says what an extra cost is. */
typedef struct rs_level_step {
    rs_levels levels;
    const double *inverse_product; /* 1 / (level * (level - 1)) */
    double low, high;              /* the last step's bounds */
    double power_up_cost;
    double *extra_cost; /* updated in place */
} rs_level_step;

typedef struct rs_level_counts {
    int32_t negative_marginals;
    int32_t must_run; /* levels whose extra cost is below 0 */
    int32_t may_run;  /* levels whose extra cost is at most one power-up */
    double first_marginal, last_marginal;
} rs_level_counts;

enum { RS_EXPERTS = 32 };

/* One step of the experts' simulated fleets. Each keeps its servers, up to its own `keep`. */
typedef struct rs_expert_step {
    double work, price, power_up_cost, lower, upper;
    double memory; /* the factor by which a loss fades in each step */
    const double *keep, *weight;
    double *servers, *loss;
} rs_expert_step;

enum { RS_FEATURES = 16, RS_LAGS = 64 };

/* One step of the simulated fleets in margins.h. There is one for each margin and each estimate. */
enum { RS_MARGINS = 32, RS_ESTIMATES = RS_LANES, RS_MAX_HORIZON = 9 };

typedef float rs_margin_table[RS_MARGINS][RS_ESTIMATES];

typedef struct rs_margin_fleets {
    float margins[RS_MARGINS];
    rs_margin_table cost;                          /* so far, with older steps fading */
    rs_margin_table shortfall;                     /* in the last step */
    rs_margin_table requested[RS_MAX_HORIZON + 1]; /* a ring, by step */
    rs_margin_table idle_cost;                     /* since the count was last needed */
} rs_margin_fleets;

typedef struct rs_margin_step {
    size_t step, horizon;
    float booting_share; /* of the boot's last step, during which a server is still not ready */
    float running_cost;  /* of one server in this step */
    float start_cost;    /* an idle server is kept until it has cost this much */
    float work, lower, upper;
    float forecast[RS_ESTIMATES], scale[RS_ESTIMATES];
} rs_margin_step;

/* A loss is the cost above `base_cost`, plus `price` times the unserved load above its base. */
typedef struct rs_margin_pricing {
    float price, base_cost, base_unserved;
    float estimate_tolerance; /* as a share of the least loss */
} rs_margin_pricing;

/* For each estimate: its best margin at some price, and its share in the count. */
typedef struct rs_margin_choice {
    float margin[RS_ESTIMATES], weight[RS_ESTIMATES];
} rs_margin_choice;

/* Added to a record as it fades, so that it never becomes a slow subnormal number. */
#define RS_TINY_FLOAT 1e-20F

/* One value for each of several HPAs. */
typedef float rs_lanes[RS_LANES];

/* A few roundings in single precision stay below this share of a value. */
#define RS_FLOAT_ERROR 4e-7F

/*
 * The highest, or the lowest, of the last `length` values. Time is cut into blocks of that length,
 * in which the position counts down to 1. `newer` covers the present block, and `older[i]` the last
 * i values of the block before.
 */
typedef struct rs_lane_window {
    _Alignas(RS_CACHE_LINE) rs_lanes newer;
    rs_lanes *older; /* length + 1 of them */
    size_t length, position;
} rs_lane_window;

/* HPAs that share a window, and differ in their target and their minimum. */
typedef struct rs_hpa_lanes {
    rs_lane_window desires;
    rs_lane_window counts; /* their lowest within one boot is what is ready */
    rs_lanes per_utilization, min_servers;
    rs_lanes servers, ready, measured_ready;

    /* Of the last step: its minimum, how it began, and two means. */
    rs_lanes fewest, before, ready_before, running, shortfall;
    rs_lanes servers_cost, shortfall_cost, power_ups,
        unserved_work;                  /* sums that the caller clears */
    uint32_t short_lanes, rising_lanes; /* a bit for each lane */
} rs_hpa_lanes;

typedef struct rs_hpa_step {
    size_t syncs;
    float growth;        /* the factor by which a count may rise in one sync */
    float booting_share; /* of a boot's last sync, during which a server is still not ready */
    bool is_served;
    float work, price, fewest, most;
} rs_hpa_step;

typedef struct rs_online_kernels {
    /* Adds the step's marginals to the extra costs, and the levels to `counts`. */
    void (*add_level_costs)(const rs_curve *curve, const rs_level_step *step,
                            rs_level_counts *counts);

    /* Adds the step's cost to each loss, and returns the weighted mean of the new counts. */
    double (*advance_experts)(const rs_curve *curve, const rs_expert_step *step);

    /* For each of RS_EXPERTS values, counts how many are lower. */
    void (*rank)(const double *values, int32_t *ranks);

    /* Adds `weight` times the outer product of the features with themselves. */
    void (*add_outer_product)(const double *features, double weight,
                              double (*products)[RS_FEATURES]);

    /* Adds to each of RS_LAGS errors the square of its earlier value's distance from `value`. */
    void (*add_lag_errors)(const double *earlier, double value, double *errors);

    void (*advance_margin_fleets)(rs_margin_fleets *fleets, const rs_margin_step *step);

    void (*add_shortfalls)(const rs_margin_fleets *fleets, float weight, rs_margin_table unserved);
    void (*fade_margin_table)(rs_margin_table records, float fade);

    /* Averages the margins whose loss is nearly the least, and returns what they have dropped. */
    float (*choose_margins)(const rs_margin_fleets *fleets, const rs_margin_table unserved,
                            const rs_margin_pricing *pricing, rs_margin_choice *choice);

    void (*advance_hpas)(rs_hpa_lanes *groups, size_t count, const rs_hpa_step *step);
} rs_online_kernels;

extern const rs_online_kernels rs_online_kernels_portable, rs_online_kernels_avx2,
    rs_online_kernels_avx512;

/* The build for the same instruction set as the run's solver kernels. */
static inline const rs_online_kernels *rs_online_kernels_for(const rs_run *run)
{
    return RS_KERNELS_FOR(rs_online_kernels, run->kernels->instruction_set);
}

#endif
