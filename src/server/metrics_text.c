#include "server/metrics_text.h"

#include <inttypes.h>
#include <math.h>

#include "api/operations/audit.h"
#include "pools/state.h"
#include "pools/upkeep.h"
#include "scan/formats/words.h"

static void declare(struct buffer *out, const char *name, const char *type, const char *help)
{
    buffer_printf(out, "# HELP rightsize_%s %s\n# TYPE rightsize_%s %s\n", name, help, name, type);
}

static void write_single(struct buffer *out, const char *name, const char *type, const char *help,
                         size_t value)
{
    declare(out, name, type, help);
    buffer_printf(out, "rightsize_%s %zu\n", name, value);
}

static void write_requests(struct buffer *out, const struct metrics *metrics)
{
    declare(out, "requests_total", "counter", "Requests, by route and status.");
    for (size_t route = 0; metrics->table[route].path; route++) {
        uint64_t by_status[600] = {0};

        for (size_t code = 0; code < FAULT_CODE_COUNT; code++)
            by_status[fault_kinds[code].status] += metrics->routes[route].outcomes[code];
        for (size_t status = 0; status < ARRAY_LENGTH(by_status); status++)
            if (by_status[status] > 0)
                buffer_printf(out,
                              "rightsize_requests_total{route=\"%s\",status=\"%zu\"} %" PRIu64 "\n",
                              metrics->table[route].path, status, by_status[status]);
    }
}

static void write_refusals(struct buffer *out, const struct metrics *metrics)
{
    declare(out, "refusals_total", "counter",
            "Requests that got no answer, by the problem's code.");
    for (size_t code = FAULT_NONE + 1; code < FAULT_CODE_COUNT; code++) {
        uint64_t count = 0;

        for (size_t route = 0; metrics->table[route].path; route++)
            count += metrics->routes[route].outcomes[code];
        buffer_printf(out, "rightsize_refusals_total{code=\"%s\"} %" PRIu64 "\n",
                      fault_kinds[code].name, count);
    }
}

static void write_latencies(struct buffer *out, const struct metrics *metrics)
{
    declare(out, "request_duration_seconds", "histogram",
            "Time from a request's headers to its end.");
    for (size_t route = 0; metrics->table[route].path; route++) {
        const char *name = metrics->table[route].path;
        uint64_t count = 0;

        for (size_t i = 0; i <= LATENCY_BUCKETS; i++) {
            count += metrics->routes[route].latencies[i];
            buffer_printf(
                out,
                "rightsize_request_duration_seconds_bucket{route=\"%s\",le=\"%s\"} %" PRIu64 "\n",
                name,
                i < LATENCY_BUCKETS ? arena_printf(out->arena, "%g", latency_bounds[i]) : "+Inf",
                count);
        }
        buffer_printf(out, "rightsize_request_duration_seconds_sum{route=\"%s\"} %.6f\n", name,
                      metrics->routes[route].seconds);
        buffer_printf(out, "rightsize_request_duration_seconds_count{route=\"%s\"} %" PRIu64 "\n",
                      name, count);
    }
}

/* NaN leaves a pool out of a gauge. A stale count must disappear, so that nobody obeys it. */
static void write_pools(struct buffer *out, struct pools *pools)
{
    static const char *const gauges[][2] = {
        {"pool_recommended_servers", "Each pool's recommendation, while it is fresh."},
        {"pool_needed_servers", "What its present load alone needs, while that is fresh."},
        {"pool_max_servers", "Its max_servers."},
        {"pool_recommendation_timestamp_seconds", "When it last had a recommendation, or 0."},
        {"pool_history_loaded_ratio", "The share of its history that is in memory."},
        {"pool_failing", "1 if its last attempt to get data failed."},
    };
    double(*values)[ARRAY_LENGTH(gauges)] =
        arena_alloc(out->arena, pools->count + 1, sizeof *values);

    for (size_t i = 0; values && i < pools->count; i++) {
        struct pool_state state = pool_state(pools, &pools->all[i]);
        double row[ARRAY_LENGTH(gauges)] = {
            state.is_fresh ? (double)state.status.servers : NAN,
            state.is_fresh ? (double)state.status.needed_servers : NAN,
            pools->all[i].model.max_servers.value,
            state.status.time,
            state.loaded_share,
            state.status.problem.code != FAULT_NONE,
        };

        memcpy(values[i], row, sizeof row);
    }
    for (size_t gauge = 0; values && gauge < ARRAY_LENGTH(gauges); gauge++) {
        declare(out, gauges[gauge][0], "gauge", gauges[gauge][1]);
        for (size_t i = 0; i < pools->count; i++)
            if (!isnan(values[i][gauge]))
                buffer_printf(out, "rightsize_%s{pool=\"%s\"} %.13g\n", gauges[gauge][0],
                              pools->all[i].name, values[i][gauge]);
    }
    write_single(out, "pool_history_bytes", "gauge", "Memory that the pools' histories hold.",
                 pools_history_bytes(pools));
    write_single(out, "pool_checkpoint_bytes", "gauge", "Memory that the pools' checkpoints hold.",
                 pools->checkpoints.used);
    write_single(out, "pool_replayed_steps_total", "counter",
                 "Steps that the pools' recommendations have replayed.",
                 pools->checkpoints.replayed_steps);
}

static void write_label(struct buffer *out, const char *before, const char *value)
{
    buffer_printf(out, "%s=\"", before);
    for (const char *at = printable(out->arena, value); *at; at++)
        buffer_printf(out, "%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
    buffer_add(out, "\"");
}

static void write_scan(struct buffer *out, struct scanner *scanner)
{
    const struct report *report = scanner ? scanner_hold(scanner, &(struct fault){0}) : NULL;
    size_t count;

    if (!report)
        return;

    const struct finding *findings = report_findings(report, &count);
    declare(out, "scan_saving_per_month", "gauge",
            "What the latest scan's advice would save on each workload.");
    for (size_t i = 0; i < count && !findings[i].skipped.code; i++) {
        write_label(out, "rightsize_scan_saving_per_month{workload_namespace",
                    findings[i].namespace);
        write_label(out, ",kind", findings[i].kind);
        write_label(out, ",workload", findings[i].name);
        buffer_printf(out, "} %.13g\n", finding_saving(&findings[i]));
    }
    write_single(out, "scan_timestamp_seconds", "gauge", "When its history ends.",
                 (size_t)report->cluster.steps.end);
    scanner_release(scanner);
}

void metrics_write(struct buffer *out, struct server *server)
{
    struct workers_load load = workers_load(server->solvers);

    write_requests(out, &server->metrics);
    write_refusals(out, &server->metrics);
    write_latencies(out, &server->metrics);
    write_single(out, "queue_depth", "gauge", "Requests waiting for a worker.", load.waiting);
    write_single(out, "busy_workers", "gauge", "Workers at work, the express one included.",
                 load.busy);
    write_single(out, "workers", "gauge", "Workers, besides the express one.",
                 (size_t)server->options.workers);
    write_single(out, "connections", "gauge", "Open connections.", server->connection_count);
    write_single(out, "request_memory_bytes", "gauge", "Memory that requests and checkpoints hold.",
                 atomic_load(&server->memory.used));
    write_single(out, "request_memory_limit_bytes", "gauge", "The most that they may hold.",
                 server->memory.limit);
    write_single(out, "log_lines_dropped_total", "counter", "Lines lost to a slow log reader.",
                 log_dropped(server->log));
    write_single(out, "wrong_results_total", "counter",
                 "Results that failed their check, and were withheld.", audit_refusals());
    write_pools(out, &server->pools);
    write_scan(out, server->scanner);
}
