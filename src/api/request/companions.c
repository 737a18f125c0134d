#include "api/request/companions.h"

#include <assert.h>
#include <stdio.h>

#include "api/request/gzip.h"
#include "trace/encoding.h"
#include "trace/file.h"

#define PARAMETER_OF(name) (&parameter_table[PARAMETER_##name])

/* What a second file may be read with, each after its parameter's name and a dot. */
static const char *const reading_options[] = {"column",       "time_column", "series",   "combine",
                                              "decimal_mark", "date_order",  "timezone", NULL};

/* Some of those have plain names too, which also reach into the load's own file. */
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
        return (struct chooser){.column = given->servers_column, .column_field = "servers_column"};
    return (struct chooser){0};
}

/* The readers speak of the load's options, which here would be the wrong ones to change. */
static bool blame(struct task *task, const struct setting *parameter, struct chooser chooser,
                  bool shares_file)
{
    for (const char *const *option = reading_options; *option; option++) {
        const char *plain = strcmp(*option, "column") == 0 ? chooser.column_field : NULL;

        if (strcmp(*option, "series") == 0)
            plain =
                shares_file && !chooser.series_field ? chooser.column_field : chooser.series_field;
        if (plain || !shares_file)
            file_option_rename(
                task, *option,
                plain ? plain : arena_printf(&task->arena, "%s.%s", parameter->name, *option));
    }
    if (task->fault.code != FAULT_NONE)
        fault_prefix(&task->fault, arena_printf(&task->arena, "in reading %s", parameter->name));
    return false;
}

/* Puts the file's own options over those that it shares with the load. */
static bool read_own_options(struct task *task, const struct input *input,
                             const struct setting *parameter, struct parameters *own)
{
    for (size_t i = 0; i < input->file_options.count; i++) {
        const char *name = file_option_for(input->file_options, i, parameter->name);
        const char *const *known = reading_options;

        while (name && *known && strcmp(*known, name) != 0)
            known++;
        if (!*known)
            return task_fail(task, FAULT_UNKNOWN_PARAMETER,
                             IN_FIELD(input->file_options.all[i].name),
                             "'%.60s' is not an option: give column, time_column, series, combine, "
                             "decimal_mark, date_order or timezone",
                             name);
        if (name && !setting_parse(task, parameter_named(text_of(name)),
                                   input->file_options.all[i].value, own))
            return false;
    }
    return true;
}

static bool choose_series(struct task *task, const struct trace_options *options,
                          const struct parameters *given, struct companion *companion)
{
    struct recording *recording = &companion->recording;
    const char *field = options->series == options->column && options->series ? "column" : "series";

    if (options->series &&
        !recording_keep_matches(recording, options->series, options->combine == COMBINE_NONE))
        return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD(field),
                         "nothing matches '%.100s': set %s to one of %s", options->series, field,
                         recording_list_series(task, recording));

    /* In the load's own file, the rows of the load's series are the ones that go with it. */
    if (companion->shares_file && given->series)
        recording_keep_matches(recording, given->series, given->combine == COMBINE_NONE);
    return recording->series_count <= 1 || options->combine != COMBINE_NONE ||
           (companion->shares_file && !options->series) ||
           task_fail(task, FAULT_AMBIGUOUS_TRACE, IN_FIELD(field),
                     "there are %zu series: set %s to one of %s", recording->series_count, field,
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
    struct input own = {.parameters = {.column = chooser.column,
                                       .series = chooser.series,
                                       .time_column = shares_file ? given->time_column : NULL,
                                       .decimal_mark = given->decimal_mark,
                                       .date_order = given->date_order}};

    if (!shares_file && (!read_own_options(task, input, parameter, &own.parameters) ||
                         !input_load_zone(task, &own)))
        return blame(task, parameter, chooser, shares_file);

    struct trace_options options = {.column = own.parameters.column,
                                    .series = own.parameters.series,
                                    .time_column = own.parameters.time_column,
                                    .combine = own.parameters.combine,
                                    .decimal_mark = own.parameters.decimal_mark,
                                    .date_order = own.parameters.date_order,
                                    .zone = own.zone ? own.zone : input->zone,
                                    .subject = parameter->name,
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
    *companion =
        (struct companion){.name = parameter->name,
                           .shares_file = shares_file,
                           .adds_up = options.combine ? options.combine == COMBINE_SUM
                                                      : !is_price && given->combine == COMBINE_SUM,
                           .summary = is_price ? STEP_MEAN : bound};
    return ((shares_file || unpack(task, &source.contents)) &&
            file_read(task, source.contents, &options, &companion->recording) &&
            choose_series(task, &options, given, companion) &&
            companion_prepare(task, companion)) ||
           blame(task, parameter, chooser, shares_file);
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
