#include "api/request/companions.h"

#include <assert.h>
#include <stdio.h>

#include "api/request/gzip.h"
#include "trace/encoding.h"
#include "trace/file.h"

#define PARAMETER_OF(name) (&parameter_table[PARAMETER_##name])

/* The parameters that choose a companion's column and series. */
struct chooser {
    const char *column, *series;
    const char *column_field, *series_field;
};

static struct chooser chooser_for(const struct setting *parameter, const struct parameters *given)
{
    if (parameter == PARAMETER_OF(price))
        return (struct chooser){.column = given->price_column,
                                .series = given->price_series,
                                .column_field = "price_column",
                                .series_field = "price_series"};
    if (parameter == PARAMETER_OF(observed_servers))
        return (struct chooser){.column = given->servers_column,
                                .column_field = "servers_column",
                                .series_field = "servers_column"};
    return (struct chooser){.column_field = parameter->name, .series_field = parameter->name};
}

/* The readers speak of `column` and `series`, which here would be the wrong ones to change. */
static bool blame(struct task *task, const struct setting *parameter, struct chooser chooser)
{
    struct fault *fault = &task->fault;
    bool is_column = strcmp(fault->field, "column") == 0;
    const char *context = arena_printf(&task->arena, "in reading %s", parameter->name);

    if (is_column || strcmp(fault->field, "series") == 0) {
        snprintf(fault->field, sizeof fault->field, "%s",
                 is_column ? chooser.column_field : chooser.series_field);
        context = arena_printf(&task->arena, "%s, whose %s is chosen by %s", context,
                               is_column ? "column" : "series", fault->field);
    }
    if (fault->code != FAULT_NONE)
        fault_prefix(fault, context);
    return false;
}

static bool choose_series(struct task *task, const struct trace_options *options,
                          const struct parameters *given, struct companion *companion)
{
    struct recording *recording = &companion->recording;

    if (options->series && !recording_keep_matches(recording, options->series))
        return task_fail(task, FAULT_INVALID_PARAMETER,
                         IN_FIELD(options->series == options->column ? "column" : "series"),
                         "nothing matches '%.100s': choose from %s", options->series,
                         recording_list_series(task, recording));
    /* In the load's own file, the rows of the load's series are the ones that go with it. */
    if (companion->shares_file && given->series)
        recording_keep_matches(recording, given->series);
    return recording->series_count <= 1 || (companion->shares_file && !options->series) ||
           task_fail(task, FAULT_AMBIGUOUS_TRACE, IN_FIELD("series"),
                     "there are %zu series: choose one of %s", recording->series_count,
                     recording_list_series(task, recording));
}

static bool unpack(struct task *task, struct text *file)
{
    struct buffer unpacked = {.arena = &task->arena};

    if (gzip_detect(*file)) {
        if (!gzip_unpack(task, *file, &unpacked))
            return false;
        *file = buffer_contents(&unpacked);
    }
    return encoding_unwrap(task, file);
}

static bool refuse_repeated(struct task *task, const struct setting *parameter)
{
    return task_fail(task, FAULT_REPEATED_PARAMETER, IN_FIELD(parameter->name),
                     "%s comes from a file and is given again: give it once", parameter->name);
}

static bool add(struct task *task, const struct input *input, struct attachment source,
                bool shares_file, struct companions *companions)
{
    const struct parameters *given = &input->parameters;
    const struct setting *parameter = source.parameter;
    struct chooser chooser = chooser_for(parameter, given);
    bool is_price = parameter == PARAMETER_OF(price);
    struct trace_options options = {.column = chooser.column,
                                    .series = chooser.series,
                                    .time_column = shares_file ? given->time_column : NULL,
                                    .decimal_mark = given->decimal_mark,
                                    .date_order = given->date_order,
                                    .zone = input->zone,
                                    .has_price = true,
                                    .reads_prices = is_price};
    bool is_repeated = (given->given & parameter_bit(parameter)) != 0;

    for (size_t i = 0; i < companions->count; i++)
        is_repeated |= companions->parameters[i] == parameter;
    if (is_repeated)
        return refuse_repeated(task, parameter);
    assert(companions->count < ARRAY_LENGTH(companions->all));

    struct companion *companion = &companions->all[companions->count];
    enum step_summary bound = parameter == PARAMETER_OF(max_servers) ? STEP_LOWEST : STEP_HIGHEST;
    companions->parameters[companions->count++] = parameter;
    *companion = (struct companion){.name = parameter->name,
                                    .shares_file = shares_file,
                                    .adds_up = !is_price && given->combine == COMBINE_SUM,
                                    .summary = is_price ? STEP_MEAN : bound};
    return ((shares_file || unpack(task, &source.contents)) &&
            file_read(task, source.contents, &options, &companion->recording) &&
            choose_series(task, &options, given, companion) &&
            companion_prepare(task, companion)) ||
           blame(task, parameter, chooser);
}

/* The file is copied, because the body is freed before the operation reads it. */
static bool take_records(struct task *task, struct attachment source, struct input *input)
{
    parameter_set bit = parameter_bit(source.parameter);

    if (input->parameters.given & bit)
        return refuse_repeated(task, source.parameter);
    input->parameters.given |= bit;
    return unpack(task, &source.contents) && encoding_repair(task, &source.contents) &&
           setting_parse(task, source.parameter,
                         arena_copy(&task->arena, source.contents.at, text_length(source.contents)),
                         &input->parameters);
}

static const struct companion *find(const struct companions *companions,
                                    const struct setting *parameter)
{
    for (size_t i = 0; i < companions->count; i++)
        if (companions->parameters[i] == parameter)
            return &companions->all[i];
    return NULL;
}

bool companions_read(struct task *task, const struct api_request *request, struct text load_file,
                     struct input *input, struct companions *companions)
{
    static const size_t in_columns[] = {PARAMETER_price, PARAMETER_observed_servers};
    const struct parameters *given = &input->parameters;

    companions->count = 0;
    for (size_t i = 0; i < request->attachment_count; i++) {
        const struct setting *parameter = request->attachments[i].parameter;

        if (!(parameter->group & request->operation->takes.groups) &&
            !(given->load_per_server && parameter == PARAMETER_OF(observed_servers)))
            return task_fail(task, FAULT_UNKNOWN_PARAMETER, IN_FIELD(parameter->name),
                             "%s has no meaning here: leave it out", parameter->name);
        if (parameter->kind == SETTING_RECORDS
                ? !take_records(task, request->attachments[i], input)
                : !add(task, input, request->attachments[i], false, companions))
            return false;
    }
    for (size_t i = 0; i < companions->count; i++)
        companions->all[i].looks_ahead = companions->parameters[i] == PARAMETER_OF(min_servers) &&
                                         (request->operation->takes.groups & GROUP_PRESENT);
    for (size_t i = 0; i < ARRAY_LENGTH(in_columns); i++) {
        const struct setting *parameter = &parameter_table[in_columns[i]];
        struct chooser chooser = chooser_for(parameter, given);

        if (find(companions, parameter) || (!chooser.column && !chooser.series))
            continue;
        if (text_length(load_file) == 0 || !chooser.column)
            return task_fail(task, FAULT_CONFLICTING_PARAMETERS,
                             IN_FIELD(chooser.column ? chooser.column_field : chooser.series_field),
                             "there is no file for %s to choose from: send one named %s",
                             chooser.column ? chooser.column_field : chooser.series_field,
                             parameter->name);
        if (!add(task, input, (struct attachment){.parameter = parameter, .contents = load_file},
                 true, companions))
            return false;
    }
    return true;
}

bool companions_multiply(struct task *task, const struct companions *companions,
                         const struct parameters *parameters, struct recording *load)
{
    const struct companion *servers = find(companions, PARAMETER_OF(observed_servers));

    if (!parameters->load_per_server)
        return true;
    return servers ? companion_multiply(task, servers, load)
                   : task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD("servers_column"),
                               "load_per_server needs the count of servers: set servers_column, or "
                               "send a file named observed_servers");
}

bool companions_align(struct task *task, const struct companions *companions, bool shares_file,
                      struct input *input)
{
    for (size_t i = 0; i < companions->count; i++) {
        const struct setting *parameter = companions->parameters[i];

        if (companions->all[i].shares_file != shares_file)
            continue;

        struct number_list list = {.values =
                                       companion_align(task, &companions->all[i], &input->trace),
                                   .count = companion_steps(&companions->all[i], &input->trace)};

        /* A count that was averaged over a period need not be whole. */
        for (size_t step = 0; list.values && parameter->range.whole && step < list.count; step++)
            list.values[step] = round(list.values[step]);
        if (!list.values || !setting_store_numbers(task, parameter, list, &input->parameters))
            return false;
        input->parameters.given |= parameter_bit(parameter);
    }
    return true;
}
