/* The flags of `serve` and `scan`. Each is also an environment variable, such as RIGHTSIZE_PORT. */
#ifndef SERVER_OPTIONS_H
#define SERVER_OPTIONS_H

#include "api/request/settings.h"
#include "scan/request.h"

/* Which commands take an option. `serve` takes those FOR_SCANNING only with --scan. */
enum { FOR_SERVE, FOR_BOTH, FOR_SCANNING, FOR_SCAN };

struct server_options {
    const char *host;
    double port, workers;

    double max_body, max_steps, max_nesting, max_connections, max_queue, max_memory;
    double upload_seconds, solve_seconds, drain_seconds;

    const char *token_file, *tls_cert, *tls_key;
    const char *pools, *prometheus_url, *prometheus_token_file, *prometheus_ca;
    const char *prometheus_aws_region, *prometheus_aws_credentials_file;
    bool access_log;

    bool scan;
    const char *namespace, *selector, *format;
    double history_seconds, max_unserved, cpu_price, memory_price;
    struct written_time end;
};

extern const struct setting server_option_table[];

/* The command is FOR_SERVE or FOR_SCAN. */
bool server_option_is_for(unsigned command, const struct setting *setting);

/* The environment variable of that name, such as RIGHTSIZE_PORT. */
const char *option_variable(struct arena *arena, const struct setting *setting);

/* The limits on one request. */
struct limits server_options_limits(const struct server_options *options);

struct prometheus server_options_prometheus(const struct server_options *options);
struct scan_request server_options_scan(const struct server_options *options,
                                        struct prometheus *prometheus);

/* Defaults, then the environment, then the arguments. The command is FOR_SERVE or FOR_SCAN. */
bool server_options_read(struct task *task, unsigned command, const struct argument *arguments,
                         size_t count, struct server_options *options);

#endif
