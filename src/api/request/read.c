#include "api/request/read.h"

#include "api/request/companions.h"
#include "api/request/gzip.h"
#include "api/request/json_body.h"
#include "api/request/multipart.h"
#include "trace/encoding.h"
#include "trace/file.h"
#include "trace/grid/grid.h"
#include "trace/grid/jobs.h"
#include "trace/local_time.h"

static struct trace_options trace_options_of(const struct api_request *request,
                                             const struct input *input)
{
    const struct parameters *given = &input->parameters;
    struct trace_options options = {
        .column = given->column,
        .time_column = given->time_column,
        .end_column = given->end_column,
        .series = given->series,
        .combine = given->combine,
        .aggregate = given->aggregate,
        .fill = given->fill,
        .decimal_mark = given->decimal_mark,
        .date_order = given->date_order,
        .counter = given->counter,
        .per_second = given->per_second,
        .step_seconds = given->step_seconds,
        .zone = input->zone,
        .other_columns = {given->price_column, given->servers_column},
        .has_price = given->price_column || parameters_has(given, price),
    };

    /* With a file of its own, a companion's column is in that file. */
    for (size_t i = 0; i < request->attachment_count; i++) {
        ptrdiff_t index = request->attachments[i].parameter - parameter_table;

        options.has_price |= index == PARAMETER_price;
        if (index == PARAMETER_price || index == PARAMETER_observed_servers)
            options.other_columns[index != PARAMETER_price] = NULL;
    }
    return options;
}

static bool refuse_unused(struct task *task, const char *name, const char *source)
{
    return task_fail(task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD(name),
                     "%s does not apply when the load comes from %s: leave it out", name, source);
}

/* The array is the trace, unless it must first be worked on as a file's samples are. */
static bool take_load_parameter(struct task *task, struct input *input, struct recording *recording)
{
    const struct parameters *given = &input->parameters;
    const struct number_list *load = &given->load;
    parameter_set unused =
        given->given & (PARAMETER_BIT(column) | PARAMETER_BIT(series) | PARAMETER_BIT(time_column) |
                        PARAMETER_BIT(end_column) | PARAMETER_BIT(aggregate));

    if (!load->values)
        return task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD("load"),
                         "load is required: give an array of numbers, or send a trace file as the "
                         "body");
    if (unused)
        return refuse_unused(task, parameter_set_first(unused)->name, "the load array");
    if (!given->counter && !given->per_second && !given->load_per_server) {
        input->trace = (struct trace){
            .load = load->values, .steps = load->count, .step_seconds = given->step_seconds};
        return task_check_steps(task, load->count);
    }

    struct series *series = recording_add(task, recording, text_of("load"));
    for (size_t step = 0; series && step < load->count; step++)
        if (!recording_append(task, recording, series,
                              (struct sample){.time = (int64_t)step * UNTIMED_SPACING,
                                              .value = load->values[step]}))
            return false;
    return series != NULL;
}

static bool read_body(struct task *task, const struct api_request *request, struct text body,
                      struct input *input, struct source *source)
{
    bool has_load = input->parameters.load.values != NULL;

    if (!encoding_unwrap(task, &body) || !input_load_zone(task, input))
        return false;
    source->options = trace_options_of(request, input);
    if (!jobs_check_options(task, &source->options))
        return false;
    if (text_length(text_trim(body)) == 0)
        return has_load || task_fail(task, FAULT_UNREADABLE_BODY, NO_LOCATION,
                                     "the body is empty: send JSON such as {\"load\": [1, 3], "
                                     "\"max_servers\": 4, \"power_up_cost\": 2}, or a trace file");

    bool is_json = file_is_json(body);
    if (!is_json)
        source->file = body;
    else if (!json_body_read(task, request->operation, body, input, source))
        return false;
    if (has_load && text_length(source->file) > 0)
        return task_fail(task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD("load"),
                         "the body is a trace and load is given too: leave one out");
    return is_json || file_read(task, body, &source->options, &source->recording);
}

static bool apply_start(struct task *task, struct input *input)
{
    struct sample start = {0};
    int64_t moments[2];

    if (!parameters_has(&input->parameters, start))
        return true;
    if (input->trace.dated)
        return refuse_unused(task, "start", "a trace with dates");
    if (!local_time_take(task, input->zone, input->parameters.start, &start))
        return false;
    if (start.local && zone_moments(input->zone, start.time, moments) == 0)
        return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD("start"),
                         "the clocks skipped the time that start gives: add its offset");
    input->trace.dated = true;
    input->trace.start = start.local ? moments[0] : start.time;
    return true;
}

static bool read_trace(struct task *task, const struct api_request *request, struct input *input)
{
    struct source source = {.file = text_of("")};
    struct companions companions;

    if (!read_body(task, request, request->body, input, &source))
        return false;
    if (text_length(source.file) == 0) {
        if (!input_load_zone(task, input) || !take_load_parameter(task, input, &source.recording))
            return false;
        source.options = trace_options_of(request, input);
    }
    if (!companions_read(task, request, source.file, input, &companions))
        return false;
    if (!input->trace.load &&
        (!recording_select(task, &source.recording, &source.options) ||
         !companions_multiply(task, &companions, &input->parameters, &source.recording) ||
         !grid_build(task, &source.recording, &source.options, &input->trace)))
        return false;
    if (text_length(source.file) == 0)
        input->trace.source = NULL;

    /* Columns of the load's own file are on its own timeline, and second files on the dated one. */
    return companions_align(task, &companions, true, input) && apply_start(task, input) &&
           companions_align(task, &companions, false, input);
}

static bool unzip(struct task *task, bool declared, struct text *body, struct buffer *unpacked)
{
    if (!declared && !gzip_detect(*body))
        return true;
    if (!gzip_unpack(task, *body, unpacked))
        return false;
    *body = buffer_contents(unpacked);
    return true;
}

bool input_read(struct task *task, const struct api_request *original, struct input *input)
{
    struct buffer whole = {.arena = &task->arena}, part = {.arena = &task->arena};
    struct api_request request = *original;

    *input = (struct input){.parameters = parameters_default()};
    if (!unzip(task, request.gzip, &request.body, &whole) ||
        (multipart_detect(request.body) &&
         (!multipart_unpack(task, &request) || !unzip(task, false, &request.body, &part))) ||
        !file_options_take(task, &request, &input->file_options) ||
        !parameters_read_arguments(task, request.operation->takes, request.arguments,
                                   request.argument_count, &input->parameters) ||
        !read_trace(task, &request, input))
        return false;
    buffer_free(&whole);
    buffer_free(&part);
    return file_options_check(task, &request, input->file_options, &input->parameters) &&
           parameters_check(task, request.operation->takes, &input->parameters,
                            input->trace.step_seconds > 0);
}
