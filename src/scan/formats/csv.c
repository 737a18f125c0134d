/* A report with a row for each workload. */
#include "scan/formats/words.h"

/* A spreadsheet would run a cell that starts like a formula, unless an apostrophe comes first. */
static void write_cell(struct buffer *out, const char *text)
{
    buffer_add(out, *text && strchr("=+-@", *text) ? "\"'" : "\"");
    for (; *text; text++)
        buffer_append(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    buffer_add(out, "\",");
}

static void write_row(struct buffer *out, const struct finding *finding)
{
    write_cell(out, finding->namespace);
    write_cell(out, finding->kind);
    write_cell(out, finding->name);
    if (finding->skipped.code) {
        buffer_printf(out, ",,,,,,,,%s\n", finding->skipped.code);
        return;
    }
    buffer_printf(out, "%g,%g,%g,%.2f,%.2f,%.2f,", finding->server_capacity, finding->mean_load,
                  finding->today.mean_servers, finding->today.cost_per_month,
                  finding_saving(finding), finding_pool_saving(finding));
    write_cell(out, describe_change(out->arena, finding));
    for (size_t i = 0; i < finding->warning_count; i++)
        buffer_printf(out, "%s%s", i > 0 ? " " : "", finding->warnings[i].code);
    buffer_add(out, ",\n");
}

static void write_report(struct task *task, struct buffer *out, const struct report *report)
{
    size_t count;
    const struct finding *findings = report_findings(report, &count);

    buffer_add(out, "namespace,kind,name,server_capacity,mean_load,mean_servers,cost_per_month,"
                    "saving_per_month,pool_saving_per_month,change,warnings,skipped\n");
    for (size_t i = 0; i < count && task_ok(task); i++)
        write_row(out, &findings[i]);
}

const struct report_format report_csv = {
    .name = "csv", .content_type = "text/csv; charset=utf-8", .write = write_report};
