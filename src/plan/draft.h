/* Drafts a timetable for the usual load, from the first days of a calendar. */
#ifndef PLAN_DRAFT_H
#define PLAN_DRAFT_H

#include "plan/margin.h"
#include "plan/request.h"
#include "plan/timetable.h"
#include "plan/unusual.h"

/* The kinds of timetable to choose from. */
struct choice {
    bool flat, daily, weekly;
    size_t max_changes, max_daily_changes;
};

struct draft {
    struct margin margin;
    struct cycle cycle;
    double extra[MAX_SLOTS]; /* servers beyond the need, in each slot of the week */
    double score;            /* what it would have cost in the trials */
};

struct drafter {
    rs_run *run;
    const struct plan_request *request;
    const struct calendar *recorded;
    struct calendar learnt; /* the same, but for the slots that are ignored or set aside */
    struct slot *scratch;
    struct unusual_days unusual; /* as of the last draft */
    struct outlook *outlooks_by_day[MAX_CALENDAR_DAYS + 1];
    struct outlook_cache outlooks;
    struct outlook coming[SHAPES];
    struct choice choice;
    struct draft drafts[SHAPES];
};

/* Returns NULL if there is no memory. */
struct drafter *drafter_new(struct arena *arena, rs_run *run, const struct plan_request *request,
                            const struct calendar *calendar);

/* The best draft from the first `days` days, or NULL. It is valid until the next call. */
const struct draft *drafter_make(struct drafter *drafter, size_t days, struct choice choice,
                                 struct timetable *timetable);

#endif
