/* The parts that JSON replies share. */
#ifndef API_FORMATS_JSON_H
#define API_FORMATS_JSON_H

#include "api/formats/format.h"
#include "json/writer.h"

/* Writes a whole reply: the members, and then the warnings. */
void reply_write_json(struct buffer *out, const struct answer *answer,
                      void (*write_members)(struct buffer *out, const struct answer *answer));

void reply_write_warning(struct buffer *out, const struct warning *warning);

/* The task's warnings, as an array. */
void reply_write_warnings(struct buffer *out, const char *name, const struct task *task);

/* The members that say how the optimum was found, and which trace it is for. */
void reply_write_method_and_trace(struct buffer *out, const struct answer *answer,
                                  const rs_result *optimum);

void reply_write_trace(struct buffer *out, const struct answer *answer);

/* Opens the member "cost", with its parts, for the caller to add to and close. */
void reply_open_total(struct buffer *out, const struct answer *answer, const rs_cost *cost);

/* Opens an object with the cost and the power-ups, for the caller to add to and close. */
void reply_open_cost(struct buffer *out, const char *name, const struct answer *answer,
                     const rs_cost *cost);

/* The share of a baseline's cost that `cost` saves, or NaN if that has no meaning. */
static inline double reply_saving(const rs_cost *cost, const rs_cost *baseline)
{
    double saving = baseline->total > 0 ? (baseline->total - cost->total) / baseline->total : NAN;

    /* Equal costs that were added up in different orders are no saving. */
    return fabs(saving) < RS_ROUNDING_TOLERANCE ? 0 : saving;
}

/* These write nothing if the step's length is not known. */
void reply_write_per_month(struct buffer *out, const char *name, const struct answer *answer,
                           double total);
void reply_write_server_hours(struct buffer *out, const struct answer *answer,
                              double server_seconds);

#endif
