/* A report for a person at a terminal. */
#include "base/minmax.h"
#include "base/timestamp.h"
#include "scan/formats/words.h"

enum { WIDEST_NAME = 48 };

static const char *name_of(struct arena *arena, const struct finding *finding)
{
    return printable(arena, arena_printf(arena, "%s/%s", finding->namespace, finding->name));
}

static void write_table(struct buffer *out, const struct finding *findings, struct totals totals)
{
    struct arena *arena = out->arena;
    int width = (int)strlen("total, a month");

    for (size_t i = 0; i < totals.workloads; i++)
        width = max_i32(width, (int)min_size(strlen(name_of(arena, &findings[i])), WIDEST_NAME));
    buffer_printf(out, "  %-*s  %6s  %8s  %8s  %9s  %s\n", width, "workload", "pods", "today",
                  "saving", "pool adds", "change");
    for (const struct finding *finding = findings; finding < findings + totals.workloads; finding++)
        buffer_printf(out, "  %-*s  %6.1f  %8.0f  %8.0f  %9.0f  %s%s\n", width,
                      name_of(arena, finding), finding->today.mean_servers,
                      finding->today.cost_per_month, finding_saving(finding),
                      finding_pool_saving(finding), describe_change(arena, finding),
                      finding->warning_count > 0 ? " *" : "");
    buffer_printf(out, "  %-*s  %6s  %8.0f  %8.0f  %9.0f\n", width, "total, a month", "",
                  totals.cost_per_month, totals.saving_per_month, totals.pool_saving_per_month);
}

/* The heading is written only before the first note. */
static void write_note(struct buffer *out, const char **heading, const char *name,
                       const char *detail)
{
    buffer_printf(out, "%s  %s: %s\n", *heading, name, printable(out->arena, detail));
    *heading = "";
}

static void write_notes(struct buffer *out, const struct report *report)
{
    const char *warned = "\n* Read before you change these:\n", *skipped = "\nSkipped:\n",
               *failed = "\nNamespaces that could not be read:\n";
    size_t count, failure_count;
    const struct finding *findings = report_findings(report, &count);
    const struct failure *failures = report_failures(report, &failure_count);

    for (size_t i = 0; i < count; i++) {
        const char *name = name_of(out->arena, &findings[i]);

        for (size_t warning = 0; warning < findings[i].warning_count; warning++)
            write_note(out, &warned, name, findings[i].warnings[warning].detail);
        if (findings[i].skipped.code)
            write_note(out, &skipped, name, findings[i].skipped.detail);
    }
    for (size_t i = 0; i < failure_count; i++)
        write_note(out, &failed, printable(out->arena, failures[i].namespace), failures[i].detail);
}

static void write_report(struct task *task, struct buffer *out, const struct report *report)
{
    struct times steps = report->cluster.steps;
    struct totals totals = report_totals(report);
    const char *assumptions[ASSUMPTION_COUNT];
    char end[TIMESTAMP_SIZE + 1];
    size_t count;

    *timestamp_write(end, 1000 * steps.end) = '\0';
    buffer_printf(out, "Changing %zu of %zu workload%s would save %.0f of %.0f a month.\n\n",
                  totals.changes, totals.workloads, plural(totals.workloads),
                  totals.saving_per_month, totals.cost_per_month);
    if (totals.workloads > 0)
        write_table(out, report_findings(report, &count), totals);
    write_notes(out, report);
    buffer_printf(out, "\nThis rests on the %.3g days up to %s, and assumes:\n",
                  (double)steps.count * (double)steps.step / 86400, end);
    report_assumptions(report, &task->arena, assumptions);
    for (size_t i = 0; i < ASSUMPTION_COUNT; i++)
        buffer_printf(out, "  %s\n", assumptions[i]);
    if (totals.changes > 0)
        buffer_add(out, "\nFor the changes as YAML, add --format patches.\n");
}

const struct report_format report_text = {
    .name = "text", .content_type = "text/plain; charset=utf-8", .write = write_report};
