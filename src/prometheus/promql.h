/* What can be read from a query's text, without parsing all of it. */
#ifndef PROMETHEUS_PROMQL_H
#define PROMETHEUS_PROMQL_H

#include "base/text.h"

struct promql_window {
    double seconds; /* 0 if the query has none */
    struct text
        selector; /* the range that has it, such as `requests{job="web"}[2m]`; may be empty */
};

/*
 * The longest window over which the query takes a rate or a sum. Such a value reads too low while
 * part of its window has no samples. A recording rule's name shows it too, as in `job:http:rate5m`.
 */
struct promql_window promql_window(const char *query);

#endif
