/* What the help, the manual page and shell completion say about each command. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "api/operation.h"

struct command {
    const char *name;
    const char *answers;               /* one line */
    const char *more;                  /* a paragraph */
    const char *example;               /* the words after the command's name */
    const char *usual_flags;           /* the names that most people need, with spaces between */
    const struct operation *operation; /* NULL for a command that takes the service's options */
    unsigned option_group;
};

/* Ends with a command that has no name. */
extern const struct command commands[];

/* Or NULL. */
const struct command *command_named(const char *name);

/* The table that holds its flags, and whether it takes one of them. */
const struct setting *command_table(const struct command *command);
bool command_takes(const struct command *command, const struct setting *setting);

/* What follows the command's name, such as "FILE [FLAG]...". */
const char *command_arguments(const struct command *command);

/* A flag's name, such as --max-servers. */
const char *flag_of(struct arena *arena, const struct setting *setting);

/* The values that it can take, with `separator` between them; "" if they are not a fixed few. */
const char *flag_choices(struct arena *arena, const struct command *command,
                         const struct setting *setting, const char *separator);

/* What follows its name in the help, such as "=N". `command` may be NULL. */
const char *flag_value(struct arena *arena, const struct command *command,
                       const struct setting *setting);

/* Its help, with its default. */
const char *flag_help(struct arena *arena, const struct setting *setting);

#endif
