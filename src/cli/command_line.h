#ifndef CLI_COMMAND_LINE_H
#define CLI_COMMAND_LINE_H

#include "api/request/settings.h"

struct command_line {
    struct argument *arguments; /* named as in the table: --max-servers is max_servers */
    size_t count;
    const char *file; /* or NULL */
};

/* Takes "--name value", "--name=value", a bare "--switch" and one file. `words` ends with NULL. */
bool command_line_parse(struct task *task, const struct setting *table, char **words,
                        struct command_line *line);

#endif
