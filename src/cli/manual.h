/* The reference that --help-all and the manual page share. */
#ifndef CLI_MANUAL_H
#define CLI_MANUAL_H

#include "base/buffer.h"
#include "cli/commands.h"

/* How a terminal, or a manual page, shows each part. */
struct manual_style {
    void (*section)(struct buffer *out, const char *title);
    void (*paragraph)(struct buffer *out, const char *text);
    void (*entry)(struct buffer *out, const char *term, const char *text);
    void (*example)(struct buffer *out, const char *command);
};

extern const char manual_purpose[], manual_about_files[], manual_about_values[],
    manual_about_variables[];

void manual_write_flag(struct buffer *out, const struct manual_style *style,
                       const struct command *command, const struct setting *setting);
void manual_write_example(struct buffer *out, const struct manual_style *style,
                          const struct command *command);

/* Everything after the usage. */
void manual_write(struct buffer *out, const struct manual_style *style);

#endif
