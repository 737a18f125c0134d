/* What the tables with a row for each step share. */
#ifndef API_FORMATS_CSV_H
#define API_FORMATS_CSV_H

#include "api/formats/format.h"
#include "base/number.h"

/* Writes the date if it is known, or else seconds from the start, or else the step's number. */
static inline char *csv_write_time(char *out, const struct answer *answer, size_t step,
                                   struct date_memory *memory)
{
    const struct trace *trace = &answer->input->trace;

    if (trace->dated && (trace->step_seconds > 0 || trace->steps == 1))
        return timestamp_write_next(out, memory, answer_time_of(answer, step));
    if (trace->step_seconds > 0)
        return number_write(out, round((double)step * trace->step_seconds * 1000) / 1000);
    return number_write(out, (double)step);
}

#endif
