#include "api/request/file_options.h"

#include <stdio.h>

#include "api/request/request.h"

const struct setting *file_option_owner(const char *name)
{
    const char *dot = strchr(name, '.');
    const struct setting *owner =
        dot ? parameter_named((struct text){.at = name, .end = dot}) : NULL;

    return owner && setting_takes_file(owner) ? owner : NULL;
}

bool file_options_take(struct task *task, struct api_request *request, struct file_options *options)
{
    const struct argument *given = request->arguments;
    size_t count = request->argument_count, dotted = 0;

    for (size_t i = 0; i < count; i++)
        dotted += file_option_owner(given[i].name) != NULL;
    if (dotted == 0)
        return true;

    struct argument *sorted = arena_alloc(&task->arena, count, sizeof *sorted);

    if (!sorted)
        return false;
    *options = (struct file_options){.all = sorted};
    request->arguments = sorted + dotted;
    request->argument_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (!file_option_owner(given[i].name))
            sorted[dotted + request->argument_count++] = given[i];
        else if (arguments_include(sorted, options->count, given[i].name))
            return task_fail(task, FAULT_REPEATED_PARAMETER, IN_FIELD(given[i].name),
                             "%.60s is given twice: give it once", given[i].name);
        else
            sorted[options->count++] = given[i];
    }
    return true;
}

const char *file_option_for(struct file_options options, size_t index, const char *parameter)
{
    const char *name = options.all[index].name;

    return strcmp(file_option_owner(name)->name, parameter) == 0 ? strchr(name, '.') + 1 : NULL;
}

bool file_options_check(struct task *task, const struct api_request *request,
                        struct file_options options, const struct parameters *given)
{
    for (size_t i = 0; i < options.count; i++) {
        const struct setting *owner = file_option_owner(options.all[i].name);
        bool has_file = owner->kind == SETTING_RECORDS && (given->given & parameter_bit(owner));

        for (size_t j = 0; j < request->attachment_count; j++)
            has_file |= request->attachments[j].parameter == owner;
        if (!has_file)
            return task_fail(task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD(options.all[i].name),
                             "there is no file for %.60s to apply to: send one named %s",
                             options.all[i].name, owner->name);
    }
    return true;
}

void file_option_rename(struct task *task, const char *from, const char *to)
{
    static const char *const verbs[] = {"set ", "check ", "change ", NULL};
    struct fault *fault = &task->fault;

    if (strcmp(fault->field, from) == 0)
        snprintf(fault->field, sizeof fault->field, "%s", to);
    for (const char *const *verb = verbs; *verb; verb++) {
        const char *hint = arena_printf(&task->arena, "%s%s", *verb, from);
        const char *at = strstr(fault->detail, hint), *after = at ? at + strlen(hint) : "_";

        if (*hint && *after != '_' && *after != '.')
            snprintf(fault->detail, sizeof fault->detail, "%s",
                     arena_printf(&task->arena, "%.*s%s%s%s", (int)(at - fault->detail),
                                  fault->detail, *verb, to, after));
    }
}
