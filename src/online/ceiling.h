/*
 * Finds the utilisation at which servers stop carrying more. It is 1 if server_capacity is right.
 * If that is too high, a full fleet would never seem full, and each fall in the count would lower
 * the measured load, and so lower the count again.
 *
 * The highest utilisation seen so far may be the ceiling, or just the busiest moment. It is proven
 * once the load has stopped there several times, in ways that a free load would not.
 */
#ifndef RS_ONLINE_CEILING_H
#define RS_ONLINE_CEILING_H

#include "online/online.h"

/* Utilisations within this share of each other are the same, as far as a measurement can tell. */
#define RS_NOISE_BAND 0.025

/* One step, in servers of the stated capacity. */
typedef struct rs_sighting {
    double work, ready;
    double surely_ready; /* fewer than `ready` if that may count servers that are still booting */
} rs_sighting;

/* A rise that was asked for to see what the load does. It is held until that has shown. */
typedef struct rs_trial {
    double servers; /* 0 if there is none */
    rs_sighting start;
    double idle_boots; /* in which none of those servers became ready */
    size_t steps_obeyed;
} rs_trial;

typedef struct rs_ceiling {
    double boot_steps, fade_a_step;
    size_t lag_steps;
    double highest;
    double hits;     /* the evidence that the load stops there, with older evidence fading */
    double breaches; /* how often it has gone far past a proven one lately */

    /* A run of steps at one utilisation, which may be a new and lower ceiling. */
    double run_utilization, run_evidence;
    rs_trial probe;
    double failed_probes; /* lately */

    double shared_fall; /* the share by which a lagging load has fallen with the count */
    bool is_wary;       /* that has once been large */
} rs_ceiling;

/* See rs_history for lag_steps. */
rs_ceiling rs_ceiling_begin(rs_timing timing, size_t lag_steps);

/* Moves a trial on by a step, and returns whether its result may still be to come. */
bool rs_trial_goes_on(rs_trial *trial, const rs_ceiling *ceiling, rs_sighting before,
                      rs_sighting now);

/* `usual_change` is how far the work moves from one step to the next when it is free. */
void rs_ceiling_learn(rs_ceiling *ceiling, rs_sighting before, rs_sighting now,
                      double usual_change);

/* The utilisation at which the fleet is surely full, and a lower one at which it may be. */
double rs_ceiling_sure(const rs_ceiling *ceiling);
double rs_ceiling_suspected(const rs_ceiling *ceiling);

/* The servers to keep for the sake of finding the ceiling, or 0. */
double rs_ceiling_fewest_servers(const rs_ceiling *ceiling, double work);

/* The share of the stated capacity to count on. It moves to the ceiling as the evidence grows. */
double rs_ceiling_capacity(const rs_ceiling *ceiling);

/* The ceiling if it is well founded and plainly below 1, and otherwise 1. */
double rs_ceiling_to_report(const rs_ceiling *ceiling);

#endif
