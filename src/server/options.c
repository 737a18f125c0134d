#include "server/options.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/cgroup.h"

#define OPTION(...) SETTING(struct server_options, __VA_ARGS__)
#define USUAL_MEMORY 0x1p31
#define SHARE_OF_CONTAINER 0.75

/* clang-format off */
const struct setting server_option_table[] = {
    OPTION(host, SETTING_TEXT, .fallback = "127.0.0.1", .help = "The address to listen on"),
    OPTION(port, SETTING_NUMBER, {0, 65535, .whole = true}, .fallback = "8080",
           .help = "The port to listen on; 0 picks a free one"),
    OPTION(workers, SETTING_NUMBER, {1, 1024, .whole = true},
           .help = "Solver threads; the CPUs that the process may use, if left out"),

    OPTION(max_body, SETTING_BYTES, {1, 0x1p30}, .fallback = "128MiB",
           .help = "The largest body, before and after gzip"),
    OPTION(max_steps, SETTING_NUMBER, {1, 1e9, .whole = true}, .fallback = "10000000",
           .help = "The most steps in a trace"),
    OPTION(max_nesting, SETTING_NUMBER, {2, 1000, .whole = true}, .fallback = "32",
           .help = "The deepest JSON"),
    OPTION(max_connections, SETTING_NUMBER, {1, 1e5, .whole = true}, .fallback = "1024",
           .help = "The most open connections"),
    OPTION(max_queue, SETTING_NUMBER, {0, 1e5, .whole = true}, .fallback = "128",
           .help = "The most waiting requests, for small and for large ones each"),
    OPTION(max_memory, SETTING_BYTES, {0x1p20, 0x1p46},
           .help = "Memory for all requests; 2GiB, or 3/4 of a smaller container, if left out"),
    OPTION(upload_seconds, SETTING_NUMBER, {0.1, 86400}, .fallback = "75",
           .help = "Time to send headers, to send a body and to read a reply, each"),
    OPTION(solve_seconds, SETTING_NUMBER, {0.01, 86400}, .fallback = "60",
           .help = "Time from the end of an upload to its answer"),
    OPTION(drain_seconds, SETTING_NUMBER, {0, 3600}, .fallback = "0",
           .help = "How long to go on serving after SIGTERM, with /readyz failing"),

    OPTION(token_file, SETTING_TEXT,
           .help = "A file with the bearer token to ask for; or set RIGHTSIZE_TOKEN"),
    OPTION(tls_cert, SETTING_TEXT, .help = "A PEM certificate chain, to serve HTTPS"),
    OPTION(tls_key, SETTING_TEXT, .help = "Its PEM private key"),
    OPTION(access_log, SETTING_SWITCH, .fallback = "true", .help = "Log a line for each request"),

    OPTION(pools, SETTING_TEXT, .help = "A JSON file of pools whose load is in Prometheus"),
    OPTION(prometheus_url, SETTING_TEXT, .help = "Where that Prometheus is"),
    OPTION(prometheus_token_file, SETTING_TEXT, .help = "A file with a bearer token for it"),
    OPTION(prometheus_ca, SETTING_TEXT, .help = "A PEM file of authorities to trust for it"),
    {0},
};
/* clang-format on */

static bool read_variable(struct task *task, const struct setting *setting,
                          struct server_options *options)
{
    char name[64];

    snprintf(name, sizeof name, "RIGHTSIZE_%s", setting->name);
    for (char *at = name; *at; at++)
        *at = (char)toupper((unsigned char)*at);

    struct setting variable = *setting;
    const char *value = getenv(name);
    variable.name = name;

    /* Kubernetes sets RIGHTSIZE_PORT=tcp://... in every pod beside a Service named rightsize. */
    if (!value || !*value || strncmp(value, "tcp://", 6) == 0)
        return true;
    return setting_parse(task, &variable, value, options);
}

static bool given_together(struct task *task, const char *first, const char *second,
                           const char *names)
{
    return !first == !second ||
           task_fail(task, FAULT_MISSING_PARAMETER, NOWHERE, "give both of %s, or neither", names);
}

bool server_options_read(struct task *task, const struct argument *arguments, size_t count,
                         struct server_options *options)
{
    struct allowance allowance = cgroup_allowance("/proc/self/cgroup", "/sys/fs/cgroup");

    *options = (struct server_options){
        .workers = fmin(ceil(allowance.cpus), 1024),
        .max_memory = fmin(USUAL_MEMORY, SHARE_OF_CONTAINER * allowance.memory),
    };
    settings_apply_defaults(server_option_table, options);
    for (const struct setting *setting = server_option_table; setting->name; setting++)
        if (!arguments_include(arguments, count, setting->name) &&
            !read_variable(task, setting, options))
            return false;
    for (size_t i = 0; i < count; i++) {
        const struct setting *setting = settings_find(task, server_option_table, arguments[i].name);

        if (setting && arguments_include(arguments, i, setting->name))
            return task_fail(task, FAULT_REPEATED_PARAMETER, NOWHERE,
                             "%s is given twice: give it once", setting->name);
        if (!setting || !setting_parse(task, setting, arguments[i].value, options))
            return false;
    }
    return given_together(task, options->tls_cert, options->tls_key, "--tls-cert and --tls-key") &&
           given_together(task, options->pools, options->prometheus_url,
                          "--pools and --prometheus-url");
}
