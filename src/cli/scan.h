/* The command `rightsize scan`. */
#ifndef CLI_SCAN_H
#define CLI_SCAN_H

#include "server/options.h"

/* It prints what it has even if some namespaces failed, and then fails. */
bool scan_command(struct task *task, const struct server_options *options);

#endif
