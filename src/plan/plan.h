/* Plans the week after a history, and checks the same method on the history's last weeks. */
#ifndef PLAN_PLAN_H
#define PLAN_PLAN_H

#include "plan/check.h"
#include "plan/overlay.h"
#include "plan/unusual.h"

enum {
    PLAN_MIN_DAYS = 2,
    PLAN_WEEKLY_DAYS = 10, /* `auto` considers a weekly timetable from here on */
    PLAN_SETTLED_DAYS = 21 /* from here on, the check is of plans that could be weekly */
};

struct plan {
    struct calendar calendar;
    struct course course;
    struct coverage coverage;
    struct unusual_days unusual;
    rs_hpa hpa; /* with the limits that KEDA is given, even if the request has no HPA */
    bool has_shape;
    /* The load to expect in each slot of the coming week, and its usual error. */
    double expected[MAX_SLOTS], error[MAX_SLOTS];
    struct plan_check check;
};

/* The plan's actions are counted from this moment, because the last step may be under way. */
int64_t plan_earliest_use(const struct plan *plan);

/* A failure is the task's fault, or else the run's. */
bool plan_make(struct task *task, rs_run *run, const struct plan_request *request,
               struct plan *plan);

#endif
