#include "trace/file.h"

#include "trace/access_log.h"
#include "trace/export/export.h"
#include "trace/lost_times.h"
#include "trace/open_metrics.h"
#include "trace/table/table.h"

bool file_is_json(struct text text)
{
    text = text_trim(text);
    /*
     * JSON after a comment or a code fence is invalid, but should get an error about JSON, not
     * tables.
     */
    while (text_skip(&text, "//") || text_skip(&text, "/*") || text_skip(&text, "```") ||
           text_skip(&text, "# ")) {
        text_take_line(&text);
        text = text_trim(text);
    }
    if (access_log_detect(text))
        return false;
    if (!text_skip(&text, "["))
        return text_first(text) == '{';
    return !is_letter(text_first(text)) || text_skip(&text, "null"); /* "[Time]" is a heading */
}

/* IIS and CloudFront write the W3C format, which is a table with a row for each request. */
static bool is_w3c_log(struct text text)
{
    for (text = text_trim(text); text_first(text) == '#'; text_take_line(&text))
        if (text_skip(&text, "#Fields: "))
            return true;
    return false;
}

static bool read_any(struct task *task, struct text text, struct trace_options *options,
                     struct recording *recording)
{
    if (file_is_json(text))
        return export_read(task, text, options, recording) || export_refuse_unknown(task);
    if (access_log_detect(text))
        return access_log_read(task, text, options, recording);
    if (open_metrics_detect(text))
        return open_metrics_read(task, text, options, recording);
    if (!options->column && !options->aggregate && is_w3c_log(text))
        options->aggregate = AGGREGATE_COUNT;
    return table_read(task, text, options, recording);
}

bool file_read(struct task *task, struct text text, struct trace_options *options,
               struct recording *recording)
{
    return read_any(task, text, options, recording) &&
           file_check_reading(task, text, options, recording);
}

bool file_check_reading(struct task *task, struct text text, const struct trace_options *options,
                        const struct recording *recording)
{
    lost_times_warn(task, text, options, recording);
    return !options->end_column || recording->holds_jobs || recording->sample_count == 0 ||
           task_fail(task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD("end_column"),
                     "end_column needs a table with a row for each job: leave it out");
}
