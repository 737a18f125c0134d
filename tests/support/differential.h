#ifndef TESTS_DIFFERENTIAL_H
#define TESTS_DIFFERENTIAL_H

#include "base/text.h"

struct comparison {
    bool agrees; /* with jansson alone: on accepting it, on every value, and on the line at fault */
    bool accepted;
    size_t bulk_arrays;
};

struct comparison compare_with_jansson(struct text json);

#endif
