#include "cli/command_line.h"

#include "api/request/file_options.h"

/* An option for a second file, such as --price.time-column, is text here. Its reader checks it. */
static const struct setting *find_flag(struct task *task, const struct setting *table,
                                       struct text flag, struct setting *option)
{
    char *name = arena_alloc(&task->arena, text_length(flag) + 1, 1);

    if (!name)
        return NULL;
    for (size_t i = 0; i < text_length(flag); i++)
        name[i] = (char)(flag.at[i] == '-' ? '_' : flag.at[i]);
    name[text_length(flag)] = '\0';
    *option = (struct setting){.name = name, .kind = SETTING_TEXT};
    return table == parameter_table && file_option_owner(name) ? option
                                                               : settings_find(task, table, name);
}

static bool takes_next_word(const struct setting *setting, const char *next)
{
    if (setting->kind == SETTING_SWITCH)
        return next && text_is_one_of(text_of(next), "true|false");
    return next && strncmp(next, "--", 2) != 0;
}

bool command_line_parse(struct task *task, const struct setting *table, char **words,
                        struct command_line *line)
{
    size_t count = 0;

    while (words[count])
        count++;
    *line = (struct command_line){.arguments =
                                      arena_alloc(&task->arena, count, sizeof *line->arguments)};
    for (; line->arguments && *words; words++) {
        struct text rest = text_of(*words);

        if (!text_skip(&rest, "--")) {
            if (line->file || (rest.at[0] == '-' && rest.at[1]))
                return task_fail(task, FAULT_UNKNOWN_PARAMETER, NO_LOCATION,
                                 "did not expect '%s': give one file, and flags such as "
                                 "--max-servers 50",
                                 *words);
            line->file = *words;
            continue;
        }

        const char *value = strchr(*words, '=') ? strchr(*words, '=') + 1 : NULL;
        struct setting option;
        const struct setting *setting = find_flag(task, table, text_take(&rest, '='), &option);
        if (!setting)
            return false;
        if (!value && takes_next_word(setting, words[1]))
            value = *++words;
        if (!value && setting->kind != SETTING_SWITCH)
            return task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD(setting->name),
                             "%s needs a value: %s", *words, setting_expectation(task, setting));
        line->arguments[line->count++] =
            (struct argument){.name = setting->name, .value = value ? value : "true"};
    }
    return task_ok(task);
}
