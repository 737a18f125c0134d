/* Online policies decide how many servers to run without knowing the future. */
#ifndef RS_ONLINE_ONLINE_H
#define RS_ONLINE_ONLINE_H

#include "solver/solver.h"

typedef enum rs_policy {
    /* These two can recommend. */
    RS_ADAPTIVE,
    RS_LAZY,
    /* The others are there to compare with. */
    RS_HPA,
    RS_STATIC,
    RS_OBSERVED,
    RS_HPA_TUNED,
    RS_STATIC_TUNED,
    RS_POLICY_COUNT
} rs_policy;

static inline bool rs_is_hpa(rs_policy policy)
{
    return policy == RS_HPA || policy == RS_HPA_TUNED;
}

typedef struct rs_timing {
    double step_seconds; /* 0 if unknown: then no daily shape is learnt, and boot_seconds is 0 */
    double boot_seconds;
} rs_timing;

/* The largest share of load that a target may allow to be dropped. */
#define RS_HIGHEST_TARGET 0.99

/* Rounds up, but forgives an error of rounding. */
static inline int32_t rs_whole_servers(double servers)
{
    double rounded = min_f64(servers * (1 - RS_ROUNDING_TOLERANCE), RS_MAX_SERVERS);

    return (int32_t)rounded + ((int32_t)rounded < rounded);
}

/* Whole steps that a boot takes. */
size_t rs_boot_steps(rs_timing timing);

/* What ran while a load was measured on the servers. */
typedef struct rs_history {
    rs_per_step servers; /* running or booting */
    const double
        *ready_servers; /* optional, in place of that: those that carried each load, or NaN */
    size_t lag_steps;   /* how long a rise in ready_servers may take to show in the load */
} rs_history;

/* What such a load showed. */
typedef struct rs_saturation {
    size_t steps;   /* in which the fleet was full */
    double ceiling; /* the share of server_capacity at which servers have plainly stopped, or 1 */
} rs_saturation;

/* Events, step by step. The bounds of the problem that goes with them include theirs. */
typedef struct rs_events {
    /* These go on for steps_ahead steps after the problem's last. */
    const double *load_factors;
    const bool *teaches_nothing;
    size_t steps_ahead;

    /* The operator's own bounds, and how far that minimum goes on. */
    rs_per_step min_servers, max_servers;
    size_t own_steps_ahead;
} rs_events;

static inline rs_problem rs_problem_without_events(rs_problem problem, const rs_events *events)
{
    if (events) {
        problem.min_servers = events->min_servers;
        problem.max_servers = events->max_servers;
    }
    return problem;
}

/* Writes what the load would have been without the events. */
void rs_events_take_out(const rs_events *events, const rs_problem *problem, rs_timing timing,
                        double *usual);

/*
 * A policy's state at some step, so that a later recommendation need not start from the first. It
 * is used only if the history up to that step is unchanged, so it never changes an answer. All
 * other settings must stay the same. Set `grow`, and zero the rest.
 */
typedef struct rs_checkpoint {
    /* Gives `bytes` room for at least `size`, or returns false. The contents may be lost. */
    bool (*grow)(struct rs_checkpoint *checkpoint, size_t size);
    char *bytes;
    size_t capacity;

    size_t steps; /* that the state has seen; 0 if there is none */
    uint64_t fingerprint;
    size_t replayed_steps; /* by the last recommendation */
} rs_checkpoint;

typedef struct rs_query {
    rs_checkpoint *checkpoint; /* optional */
    size_t open_steps;         /* with that: how many of the last steps may still change */
    const rs_events *events;   /* optional */
    const rs_history *served;  /* NULL if the load is counted before it reaches the servers */
    rs_policy policy;
    rs_timing timing;
    double max_unserved;     /* the share of load that `adaptive` may drop; 0 for no target */
    int32_t current_servers; /* negative: assume that the policy's own advice was followed */
    /* If above 0, the last step is not over, and current_servers may be this many steps old. */
    size_t lag_steps;
    /* Other counts from the step before, or -1. The limits on the rate hold from each of them. */
    int32_t earlier_servers[2];
    const double *forecast; /* load from the next step on */
    size_t forecast_steps;
    size_t steps_known_ahead; /* min_servers has values for this many steps after the present */
} rs_query;

/* Why a recommendation is what it is. */
typedef enum rs_reason {
    RS_MEETS_NEED,
    RS_MEETS_MINIMUM,
    RS_OVERLOADED,
    RS_RISE_LIMITED,
    RS_FALL_LIMITED,
    RS_SATURATED,
    RS_MAY_BE_SATURATED,
    RS_KEEPS_LOAD_VISIBLE,
    RS_MEETS_RULES,
    RS_ASKS_AHEAD,
    RS_AWAITS_MINIMUM,
    RS_AWAITS_EVENT,
    RS_COVERS_RISK,
    RS_LACKS_HISTORY,
    RS_SPREADS_LOAD,
    RS_HOLDS_SPARE,
    RS_HOLDS_FOR_FORECAST,
    RS_AWAITS_END_OF_STEP,
    RS_FALLS_BACK
} rs_reason;

/* Shares of the load that went unserved. */
typedef struct rs_unserved {
    double total;
    double over_fleet;    /* the part that max_servers could not have carried */
    double unforeseeable; /* with a target: the part in sudden rises far above all earlier load */
} rs_unserved;

typedef struct rs_recommendation {
    int32_t servers;
    int32_t previous; /* given or assumed */
    int32_t needed;   /* by the present load alone */
    rs_reason reason;
    bool is_below_need; /* because of max_scale_up */
    bool is_saturated;  /* the fleet is full, so `needed` is a guess */
    double ceiling;     /* as in rs_saturation */

    /* With a target and a boot time. */
    double expected_load; /* the highest within one boot */
    rs_unserved unserved; /* had the policy been followed through the history */
} rs_recommendation;

/* The last step of `history`, which has at least one, is now. Overload is never an error. */
bool rs_recommend(rs_run *run, const rs_problem *history, const rs_query *query,
                  rs_recommendation *recommendation);

/* The settings of a Kubernetes Horizontal Pod Autoscaler. */
typedef struct rs_hpa_settings {
    double utilization;
    double window_seconds; /* it falls only to the highest count that it wanted in this time */
    int32_t min_servers;
} rs_hpa_settings;

/* The operator's limits as far as an HPA can express them. RS_MAX_SERVERS stands for none. */
typedef struct rs_hpa_limits {
    rs_range range; /* empty if no one range keeps to the bounds of every step */
    int32_t max_scale_up, max_scale_down;
    double period_seconds; /* of those two */
    double shortest_window_seconds;
    const char *ignored_rule; /* the first that it cannot express, or NULL */
} rs_hpa_limits;

/* How one policy did. */
typedef struct rs_outcome {
    rs_cost cost;
    double server_seconds;
    rs_unserved unserved;
    size_t limited_steps; /* of a live policy: those in which max_scale_up kept it below the need */
    rs_hpa_settings hpa;  /* of an HPA */
    int32_t fixed_servers;     /* of RS_STATIC_TUNED */
    int32_t committed_servers; /* with a commitment, which `cost.total` then includes */
} rs_outcome;

/* `timing.step_seconds` may be 0, in which case the HPA takes a step to be this long. */
enum { RS_ASSUMED_STEP_SECONDS = 60 };

enum { RS_MAX_FRONTIER_POINTS = 8 };

/* What a policy costs at several risks, from the safest on. Each is cheaper than the one before. */
typedef struct rs_frontier {
    rs_outcome points[RS_MAX_FRONTIER_POINTS];
    size_t count;
} rs_frontier;

/* What to set for one target, and what that and the live policy would have done. */
typedef struct rs_advice {
    double max_unserved;
    bool has_hpa;         /* false if no HPA can keep within the bounds */
    bool leave_as_is;     /* what runs today is about as good */
    rs_hpa_limits limits; /* always with a maximum, which Kubernetes requires */
    rs_outcome hpa;       /* on a metric that stops at 100% */

    /* The same method, tuned on the steps before these last ones. There may be none. */
    size_t checked_steps;
    rs_outcome check;

    rs_outcome adaptive;
    double adaptive_aim; /* the max_unserved that it was given */
} rs_advice;

/* Savings must be at equal risk. So if the caller accepts more than today's, there is a second. */
enum { RS_AS_ASKED, RS_AT_EQUAL_RISK, RS_MAX_ADVICE };

typedef struct rs_backtest {
    /* The caller sets these. */
    rs_timing timing;
    bool is_served; /* the trace is the demand, and a policy sees only what its servers carry */
    double max_unserved;      /* 0 for no target; the tuned policies need one */
    const rs_events *events;  /* optional; an HPA knows nothing of them */
    size_t steps_known_ahead; /* as in rs_query */
    const double *usual_load; /* optional: the advised HPA is tuned on this */
    rs_hpa_settings hpa;
    rs_per_step observed_servers;
    bool with_frontiers;
    bool wants_advice;
    bool knows_hpa;                         /* `hpa` is what the operator really runs */
    double highest_utilization;             /* that may be advised; 0 for the usual */
    const rs_commitment_terms *commitment;  /* optional; it does not apply to the frontiers */
    int32_t *servers[RS_POLICY_COUNT];      /* room for every step; NULL leaves that policy out */
    double *unserved_load[RS_POLICY_COUNT]; /* optional: the same for the load that is dropped */

    /* If no settings keep a tuned policy within the limits, its `servers` becomes NULL. */
    rs_hpa_limits hpa_limits;
    rs_outcome outcomes[RS_POLICY_COUNT];
    rs_frontier frontiers[RS_POLICY_COUNT]; /* of `adaptive` and the tuned policies */
    rs_advice advice[RS_MAX_ADVICE];
    size_t advice_count;
    rs_saturation history; /* with served load: what the observed servers showed */
} rs_backtest;

/* The policy that stands for what runs today, or RS_POLICY_COUNT if that is not known. */
static inline rs_policy rs_today(const rs_backtest *backtest)
{
    if (backtest->servers[RS_OBSERVED])
        return RS_OBSERVED;
    return backtest->knows_hpa ? RS_HPA : RS_POLICY_COUNT;
}

/* Replays the trace through each policy. */
bool rs_backtest_run(rs_run *run, const rs_problem *problem, rs_backtest *backtest);

#endif
