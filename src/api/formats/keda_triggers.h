/*
 * A course as KEDA's cron triggers, of which the highest that is active wins.
 *
 * So a trigger is enough to raise the count for an event, but to lower it, a weekly trigger must be
 * off. Cron can only turn that off for whole months. Triggers with dates then stand in for it on
 * the other days of those months.
 */
#ifndef API_FORMATS_KEDA_TRIGGERS_H
#define API_FORMATS_KEDA_TRIGGERS_H

#include "api/operations/plan.h"

/* Writes them into an array that is open. */
void keda_write_cron_triggers(struct buffer *out, const struct answer *answer,
                              const struct course *course);

#endif
