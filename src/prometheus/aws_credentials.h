/* The keys that requests to Amazon's managed Prometheus are signed with. */
#ifndef PROMETHEUS_AWS_CREDENTIALS_H
#define PROMETHEUS_AWS_CREDENTIALS_H

#include "base/task.h"
#include "base/text.h"

struct aws_credentials {
    const char *key_id, *secret_key;
    const char *session_token; /* or NULL */
};

/* Reads a file in the form of ~/.aws/credentials or, if `path` is NULL, the environment. */
bool aws_credentials_read(struct task *task, const char *path, struct aws_credentials *credentials);

/* Reads one profile from such a file's text. What it lacks is left NULL. */
bool aws_credentials_parse(struct task *task, struct text text, const char *profile,
                           struct aws_credentials *credentials);

#endif
