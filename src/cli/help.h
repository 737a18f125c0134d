/* The help, for a terminal. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "base/buffer.h"
#include "cli/commands.h"

void help_write_overview(struct buffer *out);
void help_write_command(struct buffer *out, const struct command *command);
void help_write_all(struct buffer *out);

#endif
