/* Numbers with the units that people write after them. Each also takes a plain number. */
#ifndef BASE_UNITS_H
#define BASE_UNITS_H

#include "base/text.h"

/* "128MiB", or "128m". */
bool parse_bytes(struct text text, double *bytes);

/* "90s", "5m", "1.5h", "14d", or several together as in "1h30m". */
bool parse_duration(struct text text, double *seconds);

/* "70%" is 0.7. */
bool parse_share(struct text text, double *share);

enum { DURATION_SIZE = 40 };

/* Writes a duration for people, such as "90 s", "5 min" or "2 h", and returns it. */
const char *format_duration(char out[DURATION_SIZE], double seconds);

/* A number, perhaps with a suffix as Kubernetes writes it: 500m is 0.5, and 2Gi is 2^31. */
bool parse_quantity(struct text text, double *value);

#endif
