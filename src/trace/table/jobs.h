/* The times of a table that has a row for each job. */
#ifndef TRACE_TABLE_JOBS_H
#define TRACE_TABLE_JOBS_H

#include "trace/recording.h"

/* Schedulers write a word, a dash or their own zero for a time that has not come yet. */
bool job_time_is_unknown(struct text cell, enum timeline timeline);

/* Applies the zone to times that have no offset. `end` may be NULL. */
void job_place_in_zone(const struct zone *zone, struct sample *start, struct sample *end);

#endif
