/* A request as it arrives, from HTTP or from the command line. */
#ifndef API_REQUEST_REQUEST_H
#define API_REQUEST_REQUEST_H

#include "api/operation.h"

/* A second file, which gives a parameter a value for each step. */
struct attachment {
    const struct setting *parameter;
    struct text contents;
};

struct api_request {
    const struct operation *operation;
    const struct argument *arguments;
    size_t argument_count;
    const struct attachment *attachments;
    size_t attachment_count;
    struct text body;
    void *body_block; /* optional: an arena block to free once the body has been read */
    bool gzip;
    const struct reply_format *default_format; /* used if `format` is not given; NULL for JSON */
};

#endif
