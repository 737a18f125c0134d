#include "cli/scan.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "scan/formats/catalogue.h"
#include "scan/scan.h"

#define CLEAR_LINE "\r\033[K"

static void show_progress(const struct scan_progress *progress)
{
    fprintf(stderr, CLEAR_LINE "Scanned %zu of %zu namespaces", (size_t)progress->namespaces_done,
            (size_t)progress->namespaces);
}

static bool print_report(struct task *task, const struct report_format *format,
                         const struct report *report)
{
    struct buffer out = {.arena = &task->arena};
    size_t failed;
    const struct failure *failures = report_failures(report, &failed);

    format->write(task, &out, report);
    if (!task_ok(task))
        return false;
    if (fputs(buffer_text(&out), stdout) < 0 || fflush(stdout) != 0)
        return task_fail(task, FAULT_CANCELLED, NO_LOCATION, "cannot write the reply: %s",
                         strerror(errno));
    return failed == 0 ||
           task_fail(task, FAULT_PROMETHEUS_FAILED, NO_LOCATION,
                     "%zu of %zu namespaces could not be read, such as %s: %s", failed,
                     report->cluster.namespace_count, failures->namespace, failures->detail);
}

bool scan_command(struct task *task, const struct server_options *options)
{
    const char *usual = isatty(STDOUT_FILENO) ? "text" : "json";
    const struct report_format *format =
        report_format_find(task, options->format ? options->format : usual);
    struct prometheus prometheus = server_options_prometheus(options);
    struct scan_request request = server_options_scan(options, &prometheus);
    struct scan_progress progress = {.show = isatty(STDERR_FILENO) ? show_progress : NULL};
    struct report report;

    if (!format || !prometheus_prepare(task, &prometheus))
        return false;
    if (progress.show)
        fputs("Looking for workloads", stderr);

    bool scanned = scan_run(&request, &progress, &report);
    prometheus_disconnect(&prometheus);
    if (progress.show)
        fputs(CLEAR_LINE, stderr);
    if (scanned)
        print_report(task, format, &report);
    else
        task->fault = report.task.fault;
    arena_clear(&report.task.arena, NULL);
    return task_ok(task);
}
