/* Bearer tokens. No message here ever holds one. */
#ifndef SERVER_TOKEN_H
#define SERVER_TOKEN_H

#include "base/task.h"

/* The token in a file, without white space around it; or NULL after a fault. */
const char *token_read(struct task *task, const char *path);

/* The token that callers must present, from `path` or RIGHTSIZE_TOKEN; NULL if there is none. */
bool token_configure(struct task *task, const char *path, const char **token);

/* Whether an Authorization header, or NULL, has the token. The time taken tells nothing of it. */
bool token_admits(const char *token, const char *authorization);

#endif
