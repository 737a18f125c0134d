#include "scan/formats/json.h"

#include "api/formats/advice.h"
#include "api/formats/json.h"
#include "scan/formats/patches.h"
#include "scan/formats/words.h"

static void open_figures(struct buffer *out, const char *name, struct figures figures)
{
    json_write_open(out, name, '{');
    json_write_number(out, "mean_servers", figures.mean_servers);
    json_write_number(out, "cost_per_month", figures.cost_per_month);
    json_write_number(out, "unserved_load", figures.unserved_load);
}

static void write_today(struct buffer *out, const struct finding *finding)
{
    const struct autoscaler *hpa = &finding->hpa;

    open_figures(out, "today", finding->today);
    if (hpa->name) {
        json_write_open(out, "hpa", '{');
        json_write_string(out, "name", hpa->name);
        json_write_number(out, "hpa_utilization", finding_hpa_target(finding));
        json_write_number(out, "hpa_min_servers", hpa->min_replicas);
        json_write_number(out, "max_servers", hpa->max_replicas);
        json_write_close(out, '}');
    }
    json_write_close(out, '}');
}

static void write_advice(struct buffer *out, const struct finding *finding)
{
    struct buffer patch = {.arena = out->arena};

    json_write_open(out, "advice", '{');
    json_write_number(out, "max_unserved", finding->max_unserved);
    open_figures(out, "hpa", finding->advised);
    json_write_bool(out, "leave_as_is", finding->leave_as_is);
    json_write_open(out, "settings", '{');
    hpa_write_settings(out, finding->settings, &finding->limits);
    json_write_close(out, '}');
    json_write_open(out, "check", '{');
    json_write_number(out, "unserved_load", finding->checked_unserved);
    json_write_close(out, '}');
    if (finding_has_change(finding)) {
        write_patch(&patch, finding);
        json_write_string(out, "yaml", buffer_text(&patch));
        buffer_free(&patch);
    }
    json_write_close(out, '}');
    open_figures(out, "adaptive", finding->pooled);
    json_write_close(out, '}');
    json_write_close(out, '}');
}

static void open_finding(struct buffer *out, const struct finding *finding)
{
    json_write_open(out, NULL, '{');
    json_write_string(out, "namespace", finding->namespace);
    json_write_string(out, "kind", finding->kind);
    json_write_string(out, "name", finding->name);
    if (finding->skipped.code) {
        json_write_string(out, "code", finding->skipped.code);
        json_write_string(out, "detail", finding->skipped.detail);
        return;
    }
    json_write_number(out, "server_capacity", finding->server_capacity);
    json_write_number(out, "mean_load", finding->mean_load);
    json_write_number(out, "boot_seconds", finding->boot_seconds);
    json_write_number(out, "server_price", finding->server_price);
    write_today(out, finding);
    if (finding->has_advice)
        write_advice(out, finding);
    json_write_string(out, "change", describe_change(out->arena, finding));
    json_write_number(out, "saving_per_month", finding_saving(finding));
    json_write_number(out, "pool_saving_per_month", finding_pool_saving(finding));
    json_write_open(out, "warnings", '[');
    for (size_t i = 0; i < finding->warning_count; i++)
        reply_write_warning(out, &finding->warnings[i]);
    json_write_close(out, ']');
}

static void write_points(struct buffer *out, const char *name, const float *points, size_t count)
{
    json_write_open(out, name, '[');
    for (size_t point = 0; point < count; point++)
        json_write_number(out, NULL, round(1e4 * points[point]) / 1e4);
    json_write_close(out, ']');
}

void write_workload_json(struct buffer *out, const struct finding *finding)
{
    const struct chart *chart = &finding->chart;

    open_finding(out, finding);
    json_write_open(out, "chart", '{');
    json_write_time(out, "start", 1000 * chart->start);
    json_write_number(out, "step_seconds", (double)chart->step_seconds);
    write_points(out, "load", chart->load, chart->points);
    write_points(out, "servers", chart->servers, chart->points);
    buffer_add(out, "}}\n");
}

static void write_findings(struct buffer *out, const char *name, const struct report *report,
                           bool skipped)
{
    size_t count;
    const struct finding *findings = report_findings(report, &count);

    json_write_open(out, name, '[');
    for (size_t i = 0; i < count; i++) {
        if ((findings[i].skipped.code != NULL) == skipped) {
            open_finding(out, &findings[i]);
            json_write_close(out, '}');
        }
    }
    json_write_close(out, ']');
}

static void write_report(struct task *task, struct buffer *out, const struct report *report)
{
    struct times steps = report->cluster.steps;
    struct totals totals = report_totals(report);
    const char *assumptions[ASSUMPTION_COUNT];
    size_t failure_count;
    const struct failure *failures = report_failures(report, &failure_count);

    json_write_open(out, NULL, '{');
    json_write_time(out, "start", 1000 * (time_at(steps, 0) - steps.step));
    json_write_time(out, "end", 1000 * steps.end);
    report_assumptions(report, &task->arena, assumptions);
    json_write_open(out, "assumptions", '[');
    for (size_t i = 0; i < ASSUMPTION_COUNT; i++)
        json_write_string(out, NULL, assumptions[i]);
    json_write_close(out, ']');
    json_write_open(out, "total", '{');
    json_write_number(out, "cost_per_month", totals.cost_per_month);
    json_write_number(out, "saving_per_month", totals.saving_per_month);
    json_write_number(out, "pool_saving_per_month", totals.pool_saving_per_month);
    json_write_close(out, '}');
    write_findings(out, "workloads", report, false);
    write_findings(out, "skipped", report, true);
    json_write_open(out, "failed", '[');
    for (size_t i = 0; i < failure_count; i++) {
        json_write_open(out, NULL, '{');
        json_write_string(out, "namespace", failures[i].namespace);
        json_write_string(out, "detail", failures[i].detail);
        json_write_close(out, '}');
    }
    buffer_add(out, "]}\n");
}

const struct report_format report_json = {
    .name = "json", .content_type = "application/json", .write = write_report};
