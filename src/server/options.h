/* The flags of `rightsize serve`. Each is also an environment variable, such as RIGHTSIZE_PORT. */
#ifndef SERVER_OPTIONS_H
#define SERVER_OPTIONS_H

#include "api/request/settings.h"

struct server_options {
    const char *host;
    double port, workers;

    double max_body, max_steps, max_nesting, max_connections, max_queue, max_memory;
    double upload_seconds, solve_seconds, drain_seconds;

    const char *token_file, *tls_cert, *tls_key;
    const char *pools, *prometheus_url, *prometheus_token_file, *prometheus_ca;
    const char *prometheus_aws_region, *prometheus_aws_credentials_file;
    bool access_log;
};

extern const struct setting server_option_table[];

/* The limits on one request. */
struct limits server_options_limits(const struct server_options *options);

/* Defaults, then the environment, then the arguments. */
bool server_options_read(struct task *task, const struct argument *arguments, size_t count,
                         struct server_options *options);

#endif
