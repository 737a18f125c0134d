/* Finds a reply format among all that there are. */
#ifndef API_FORMATS_CATALOGUE_H
#define API_FORMATS_CATALOGUE_H

#include "api/formats/format.h"

/* The operation's named formats, by index from 0, with JSON first; NULL after the last. */
const struct reply_format *reply_format_at(const struct operation *operation, size_t index);

/* The operation's format with this name. If there is none, fails and returns NULL. */
const struct reply_format *reply_format_find(struct task *task, const struct operation *operation,
                                             const char *name);

/* What a person at a terminal gets. */
const struct reply_format *reply_format_summary(const struct operation *operation);

#endif
