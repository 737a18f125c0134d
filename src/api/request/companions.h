/* Gives parameters such as price a value for each step, from a column or from a second file. */
#ifndef API_REQUEST_COMPANIONS_H
#define API_REQUEST_COMPANIONS_H

#include "api/request/input.h"
#include "api/request/request.h"
#include "trace/grid/companion.h"

/* There is one for each parameter that varies by step, at most. */
struct companions {
    struct companion all[8];
    const struct setting *parameters[8];
    size_t count;
};

/* `load_file` is empty if the load did not come from a file. */
bool companions_read(struct task *task, const struct api_request *request, struct text load_file,
                     struct input *input, struct companions *companions);

/* With load_per_server, multiplies the load by the observed servers. */
bool companions_multiply(struct task *task, const struct companions *companions,
                         const struct parameters *parameters, struct recording *load);

/* Sets the parameters that come from the load's file, or those that do not. */
bool companions_align(struct task *task, const struct companions *companions, bool shares_file,
                      struct input *input);

#endif
