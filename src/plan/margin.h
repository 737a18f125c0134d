/*
 * A margin is how far above its outlook a plan stays. It is chosen by trials: outlooks that were
 * made on earlier days, each held against the week that followed it.
 */
#ifndef PLAN_MARGIN_H
#define PLAN_MARGIN_H

#include "plan/outlook.h"

/* Outlooks are made when they are first wanted, and kept. */
struct outlook_cache {
    struct arena *arena;
    const struct calendar *calendar;
    struct outlook **by_day;
};

enum { TRIAL_DAYS = 56, MAX_TRIALS = TRIAL_DAYS * DAYS_A_WEEK };

/* One day of an earlier outlook, and what came. */
struct trial {
    const double *work, *scale;
    const struct slot *actual;
    size_t weekday; /* counted from that of the plan's first day */
    double weight;
};

struct margin {
    const struct calendar *calendar;
    const struct outlook *outlook; /* for the week to plan */
    struct trial trials[MAX_TRIALS];
    size_t trial_count;
    double error[MAX_SLOTS_A_DAY]; /* the mean at each time of day, over the scale */
    double ceiling;                /* no margin reaches above this work */
    double allowed, day_limit; /* unserved work: in all trials, and the most that one counts for */

    double errors;       /* the margin, in mean errors */
    double mean_servers; /* that it ran in the trials */
};

/* Prepares the trials for a plan that starts after `days` days, of which there are at least 2. */
bool margin_begin(struct outlook_cache *cache, size_t days, enum shape shape,
                  const struct outlook *outlook, double max_unserved, struct margin *margin);

/*
 * Both take `extra`, the servers that the timetable runs beyond the need in each slot of the week;
 * or NULL. The first sets the smallest margin that meets the target, which with `extra` is at most
 * the present one. The second tests the present one. Each sets mean_servers.
 */
void margin_fit(struct margin *margin, const double *extra);
bool margin_is_enough(struct margin *margin, const double *extra);

/* The servers that a slot of the week to plan needs. */
int32_t margin_need(const struct margin *margin, size_t slot);

/* The same before bounds and rounding, and with a wider margin, for a load factor to multiply. */
double margin_for_event(const struct margin *margin, size_t slot);

#endif
