#include "cli/help.h"

#include "cli/manual.h"

enum { HELP_COLUMN = 30, LINE_WIDTH = 100 };

static void write_section(struct buffer *out, const char *title)
{
    buffer_printf(out, "\n%s:\n", title);
}

static void write_paragraph(struct buffer *out, const char *text)
{
    buffer_add_wrapped(out, text, 0, LINE_WIDTH);
}

static void write_entry(struct buffer *out, const char *term, const char *text)
{
    if (strlen(term) + 4 > HELP_COLUMN)
        buffer_printf(out, "  %s\n%*s", term, HELP_COLUMN, "");
    else
        buffer_printf(out, "  %-*s", HELP_COLUMN - 2, term);
    buffer_add_wrapped(out, text, HELP_COLUMN, LINE_WIDTH);
}

/* A long one is broken before a flag, in a way that a shell accepts. */
static void write_example(struct buffer *out, const char *command)
{
    const char *cut = NULL;

    for (const char *at = command;
         strlen(command) + 2 > LINE_WIDTH && at < command + LINE_WIDTH - 4; at++)
        cut = strncmp(at, " --", 3) == 0 ? at : cut;
    if (cut)
        buffer_printf(out, "  %.*s \\\n   %s\n", (int)(cut - command), command, cut);
    else
        buffer_printf(out, "  %s\n", command);
}

static const struct manual_style for_terminal = {.section = write_section,
                                                 .paragraph = write_paragraph,
                                                 .entry = write_entry,
                                                 .example = write_example};

static void write_usage(struct buffer *out)
{
    buffer_add(out, "Usage: rightsize COMMAND [FILE] [FLAG]...\n");
}

void help_write_overview(struct buffer *out)
{
    write_usage(out);
    buffer_printf(out, "\n%s\n", manual_purpose);
    write_section(out, "Commands");
    for (const struct command *command = commands; command->name; command++)
        buffer_printf(out, "  %-10s %s\n", command->name, command->answers);
    write_section(out, "Example");
    manual_write_example(out, &for_terminal, command_named("backtest"));
    buffer_add(out, "\nFor one command, run rightsize COMMAND --help. For every flag, run "
                    "rightsize --help-all.\n"
                    "rightsize --version prints the version.\n");
}

void help_write_command(struct buffer *out, const struct command *command)
{
    buffer_printf(out, "Usage: rightsize %s %s\n\n%s\n", command->name, command_arguments(command),
                  command->answers);
    write_paragraph(out, command->more);
    write_section(out, "Example");
    manual_write_example(out, &for_terminal, command);
    write_section(out, "What most people need");
    for (struct text rest = text_of(command->usual_flags); rest.at < rest.end;) {
        struct text name = text_take(&rest, ' ');

        for (const struct setting *setting = command_table(command); setting->name; setting++)
            if (text_equals(text_of(setting->name), name))
                manual_write_flag(out, &for_terminal, command, setting);
    }
    buffer_add(out, "\n");
    write_paragraph(out, command->operation ? manual_about_files : manual_about_variables);
    if (command->operation)
        write_paragraph(out, manual_about_values);
    buffer_add(out, "For every flag, run rightsize --help-all or man rightsize.\n");
}

void help_write_all(struct buffer *out)
{
    write_usage(out);
    manual_write(out, &for_terminal);
}
