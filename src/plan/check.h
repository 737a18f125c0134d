#ifndef PLAN_CHECK_H
#define PLAN_CHECK_H

#include "online/hpa.h"
#include "plan/course.h"
#include "plan/request.h"

/* How timetables did on days that they had not seen. */
struct plan_check {
    size_t days; /* 0 if the history is too short */
    double seconds;
    rs_outcome outcome;
    rs_outcome fixed;               /* the cheapest fixed fleet that drops no more */
    rs_outcome with_hpa, hpa_alone; /* if the request has an HPA */
};

/* A course that is followed from the start of one of the calendar's days. */
struct stint {
    size_t first_day;
    struct course course;
};

/* Replays the history from the first stint on. The stints are in order. `hpa` may be NULL. */
bool check_run(rs_run *run, const struct plan_request *request, const struct calendar *calendar,
               const struct stint *stints, size_t count, const rs_hpa *hpa,
               struct plan_check *check);

#endif
