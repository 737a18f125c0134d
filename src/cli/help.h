#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <stdio.h>

enum exit_code { EXIT_OK, EXIT_FAILED, EXIT_USAGE, EXIT_BAD_INPUT, EXIT_UNSOLVABLE };

void help_print_usage(FILE *out);

/* Everything, from the tables themselves. The manual page is made from this. */
void help_print(FILE *out);

#endif
