/*
 * How to read a second file. Each option is named after the file's parameter and a dot, as in
 * price.time_column or server_types.server_price.
 */
#ifndef API_REQUEST_FILE_OPTIONS_H
#define API_REQUEST_FILE_OPTIONS_H

#include "api/request/parameters.h"

struct api_request;

struct file_options {
    const struct argument *all;
    size_t count;
};

/* The parameter before the dot, if there is one and it takes a file; or NULL. */
const struct setting *file_option_owner(const char *name);

/* Moves them out of the request's arguments. */
bool file_options_take(struct task *task, struct api_request *request,
                       struct file_options *options);

/* The name after the dot, if the option at this index is the parameter's; or NULL. */
const char *file_option_for(struct file_options options, size_t index, const char *parameter);

/* Fails if there is an option for a file that was not sent. */
bool file_options_check(struct task *task, const struct api_request *request,
                        struct file_options options, const struct parameters *given);

/* Makes a reader's fault speak of `to` where it spoke of the option `from`. */
void file_option_rename(struct task *task, const char *from, const char *to);

#endif
