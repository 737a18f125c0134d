#include "server/options.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "server/cgroup.h"

#define OPTION(...) SETTING(struct server_options, __VA_ARGS__)
#define DEFAULT_MAX_MEMORY 0x1p31
#define SHARE_OF_CONTAINER 0.75

/* clang-format off */
const struct setting server_option_table[] = {
    OPTION(host, TEXT, .default_text = "127.0.0.1", .help = "The address to listen on"),
    OPTION(port, NUMBER, WHOLE_BETWEEN(0, 65535), .default_text = "8080",
           .help = "The port to listen on; 0 picks a free one"),
    OPTION(workers, NUMBER, WHOLE_BETWEEN(1, 1024),
           .help = "Solver threads; the CPUs that the process may use, if left out"),

    OPTION(max_body, BYTES, BETWEEN(1, 0x1p30), .default_text = "128MiB",
           .help = "The largest body, before and after gzip"),
    OPTION(max_steps, NUMBER, WHOLE_BETWEEN(1, 1e9), .default_text = "10000000",
           .help = "The most steps in a trace"),
    OPTION(max_nesting, NUMBER, WHOLE_BETWEEN(2, 1000), .default_text = "32",
           .help = "The deepest JSON"),
    OPTION(max_connections, NUMBER, WHOLE_BETWEEN(1, 1e5), .default_text = "1024",
           .help = "The most open connections"),
    OPTION(max_queue, NUMBER, WHOLE_BETWEEN(0, 1e5), .default_text = "128",
           .help = "The most waiting requests, for small and for large ones each"),
    OPTION(max_memory, BYTES, BETWEEN(0x1p20, 0x1p46),
           .help = "Memory for all requests and pools; 2GiB, or 3/4 of a smaller container, if left out"),
    OPTION(upload_seconds, DURATION, BETWEEN(0.1, 86400), .default_text = "75",
           .help = "Time to send headers, to send a body and to read a reply, each"),
    OPTION(solve_seconds, DURATION, BETWEEN(0.01, 86400), .default_text = "60",
           .help = "Time from the end of an upload to its answer"),
    OPTION(drain_seconds, DURATION, BETWEEN(0, 3600), .default_text = "0",
           .help = "How long to go on serving after SIGTERM, with /readyz failing"),

    OPTION(token_file, TEXT,
           .help = "A file with the bearer token to ask for; or set RIGHTSIZE_TOKEN"),
    OPTION(tls_cert, TEXT, .help = "A PEM certificate chain, to serve HTTPS"),
    OPTION(tls_key, TEXT, .help = "Its PEM private key"),
    OPTION(access_log, SWITCH, .default_text = "true", .help = "Whether to log a line for each request"),

    OPTION(pools, TEXT, .help = "A JSON file of pools whose load is in Prometheus"),
    OPTION(scan, SWITCH, .help = "Scan the cluster once a day, for /v1/scan and the page"),

    OPTION(prometheus_url, TEXT, .group = FOR_BOTH, .help = "Where Prometheus is, such as http://localhost:9090"),
    OPTION(prometheus_token_file, TEXT, .group = FOR_BOTH, .help = "A file with a bearer token for it"),
    OPTION(prometheus_ca, TEXT, .group = FOR_BOTH, .help = "A PEM file of authorities to trust for it"),
    OPTION(prometheus_aws_region, TEXT, .group = FOR_BOTH,
           .help = "Sign queries for Amazon's managed Prometheus in this region"),
    OPTION(prometheus_aws_credentials_file, TEXT, .group = FOR_BOTH,
           .help = "A file with the keys for that; or set AWS_ACCESS_KEY_ID and so on"),

    OPTION(namespace, TEXT, .group = FOR_SCANNING,
           .help = "The namespaces to scan, with commas between them; all, if left out"),
    OPTION(selector, TEXT, .group = FOR_SCANNING,
           .help = "PromQL matchers that choose one cluster, such as cluster=\"prod\""),
    OPTION(history_seconds, DURATION, BETWEEN(3600, 92 * 86400), .group = FOR_SCANNING,
           .help = "How far back to scan; 14d, if left out"),
    OPTION(max_unserved, SHARE, ABOVE_ZERO_UP_TO(0.5), .group = FOR_SCANNING,
           .help = "The share of load that a workload may drop; today's, if left out"),
    OPTION(cpu_price, NUMBER, ABOVE_ZERO_UP_TO(1e9), .group = FOR_SCANNING,
           .help = "The price of a core for an hour; OpenCost's, if left out"),
    OPTION(memory_price, NUMBER, BETWEEN(0, 1e9), .group = FOR_SCANNING,
           .help = "The price of a GiB for an hour; OpenCost's, if left out"),

    OPTION(end, TIME, .group = FOR_SCAN, .help = "When the history ends, in UTC; now, if left out"),
    OPTION(format, TEXT, .group = FOR_SCAN, .help = "The format of the report"),
    {0},
};
/* clang-format on */

const char *option_variable(struct arena *arena, const struct setting *setting)
{
    char *name = (char *)arena_printf(arena, "RIGHTSIZE_%s", setting->name);

    for (char *at = name; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    return name;
}

static bool read_variable(struct task *task, const struct setting *setting,
                          struct server_options *options)
{
    const char *name = option_variable(&task->arena, setting);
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
    return !first == !second || task_fail(task, FAULT_MISSING_PARAMETER, NO_LOCATION,
                                          "give both of %s, or neither", names);
}

struct limits server_options_limits(const struct server_options *options)
{
    return (struct limits){.body_bytes = (size_t)options->max_body,
                           .steps = (size_t)options->max_steps,
                           .nesting = (size_t)options->max_nesting};
}

struct prometheus server_options_prometheus(const struct server_options *options)
{
    return (struct prometheus){.url = options->prometheus_url,
                               .token_file = options->prometheus_token_file,
                               .ca = options->prometheus_ca,
                               .aws_region = options->prometheus_aws_region,
                               .aws_credentials_file = options->prometheus_aws_credentials_file};
}

struct scan_request server_options_scan(const struct server_options *options,
                                        struct prometheus *prometheus)
{
    return (struct scan_request){.prometheus = prometheus,
                                 .namespace = options->namespace,
                                 .selector = options->selector,
                                 .history_seconds = options->history_seconds,
                                 .max_unserved = options->max_unserved,
                                 .cpu_price = options->cpu_price,
                                 .memory_price = options->memory_price,
                                 .end = options->end.ms / 1000,
                                 .solvers = (size_t)options->workers};
}

bool server_option_is_for(unsigned command, const struct setting *setting)
{
    return setting->group == FOR_BOTH || setting->group == FOR_SCANNING ||
           setting->group == command;
}

static bool check_together(struct task *task, const struct server_options *options)
{
    if (options->end.lacks_year || text_length(options->end.zone_name) > 0)
        return task_fail(task, FAULT_INVALID_PARAMETER, NO_LOCATION,
                         "write --end like 2026-05-04T10:00:00Z");
    if (options->scan)
        return options->prometheus_url ||
               task_fail(
                   task, FAULT_MISSING_PARAMETER, NO_LOCATION,
                   "a scan needs Prometheus: give --prometheus-url, such as http://localhost:9090");
    return given_together(task, options->pools, options->prometheus_url,
                          "--pools and --prometheus-url");
}

/* A flag such as --max-unserved could be mistaken for a default for every request. */
static bool refuse_scan_flags(struct task *task, const struct argument *arguments, size_t count)
{
    for (const struct setting *setting = server_option_table; setting->name; setting++)
        if (setting->group == FOR_SCANNING && arguments_include(arguments, count, setting->name))
            return task_fail(task, FAULT_CONFLICTING_PARAMETERS, NO_LOCATION,
                             "%s applies only to a scan: add --scan, or leave it out",
                             setting->name);
    return true;
}

bool server_options_read(struct task *task, unsigned command, const struct argument *arguments,
                         size_t count, struct server_options *options)
{
    struct resource_limits limits = cgroup_read_limits("/proc/self/cgroup", "/sys/fs/cgroup");

    *options = (struct server_options){
        .workers = fmin(ceil(limits.cpus), 1024),
        .max_memory = fmin(DEFAULT_MAX_MEMORY, SHARE_OF_CONTAINER * limits.memory),
        .scan = command == FOR_SCAN,
        .cpu_price = NAN,
        .memory_price = NAN,
    };
    settings_apply_defaults(server_option_table, options);
    for (const struct setting *setting = server_option_table; setting->name; setting++)
        if (server_option_is_for(command, setting) &&
            !arguments_include(arguments, count, setting->name) &&
            !read_variable(task, setting, options))
            return false;
    for (size_t i = 0; i < count; i++) {
        const struct setting *setting = settings_find(task, server_option_table, arguments[i].name);

        if (setting && arguments_include(arguments, i, setting->name))
            return task_fail(task, FAULT_REPEATED_PARAMETER, NO_LOCATION,
                             "%s is given twice: give it once", setting->name);
        if (setting && !server_option_is_for(command, setting))
            return task_fail(task, FAULT_UNKNOWN_PARAMETER, NO_LOCATION,
                             "%s is only for rightsize %s: leave it out", setting->name,
                             command == FOR_SCAN ? "serve" : "scan");
        if (!setting || !setting_parse(task, setting, arguments[i].value, options))
            return false;
    }
    return given_together(task, options->tls_cert, options->tls_key, "--tls-cert and --tls-key") &&
           (options->scan || refuse_scan_flags(task, arguments, count)) &&
           check_together(task, options);
}
