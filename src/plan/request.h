/* What to plan from, and within which limits. */
#ifndef PLAN_REQUEST_H
#define PLAN_REQUEST_H

#include "online/online.h"
#include "plan/calendar.h"

enum repeat { REPEAT_AUTO, REPEAT_DAY, REPEAT_WEEK };

struct plan_request {
    struct history history;      /* its problem has one number for each bound */
    double replay_power_up_cost; /* for the check, which pays for booting servers itself */
    double boot_seconds, max_unserved;
    enum repeat repeat;
    size_t max_changes;
    const rs_hpa_settings *hpa; /* optional: what runs on top of the timetable */
};

#endif
