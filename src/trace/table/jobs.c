#include "trace/table/jobs.h"

#include "base/zone.h"
#include "trace/table/cell.h"

bool job_time_is_unknown(struct text cell, enum timeline timeline)
{
    struct text rest = cell;

    if (is_digit(text_first(cell)))
        return (timeline == DATED && text_is_one_of(cell, "0")) || text_skip(&rest, "0001-01-01") ||
               text_skip(&rest, "0000-00-00") || text_skip(&rest, "1970-01-01") ||
               text_skip(&rest, "9999-12-31");
    return cell_classify(cell) == CELL_MISSING ||
           text_is_one_of(cell, "-1|unknown|running|pending|queued|active|nat|<none>|<nil>");
}

/* In the hour that autumn repeats, an end is in the second half only if it must be. */
void job_place_in_zone(const struct zone *zone, struct sample *start, struct sample *end)
{
    int64_t moments[2];

    if (start->local)
        start->time = zone_first_moment(zone, start->time);
    start->local = false;
    if (!end || !end->local)
        return;
    if (zone_moments(zone, end->time, moments) == 2 && moments[0] < start->time)
        end->time = moments[1];
    else
        end->time = zone_first_moment(zone, end->time);
    end->local = false;
}
