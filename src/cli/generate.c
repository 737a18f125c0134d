/* The build runs this to write the manual page and shell completion: generate manual|bash */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/manual.h"

static void add_escaped(struct buffer *out, const char *text)
{
    buffer_add(out, *text == '.' || *text == '\'' ? "\\&" : "");
    for (; *text; text++) {
        if (*text == '-' || *text == '\\')
            buffer_add(out, *text == '-' ? "\\-" : "\\e");
        else
            buffer_append(out, text, 1);
    }
}

static void add_line(struct buffer *out, const char *before, const char *text, const char *after)
{
    buffer_add(out, before);
    add_escaped(out, text);
    buffer_add(out, after);
}

static void write_section(struct buffer *out, const char *title)
{
    buffer_add(out, ".SH ");
    for (; *title; title++)
        buffer_printf(out, "%c", toupper((unsigned char)*title));
    buffer_add(out, "\n");
}

static void write_paragraph(struct buffer *out, const char *text)
{
    add_line(out, ".PP\n", text, "\n");
}

static void write_entry(struct buffer *out, const char *term, const char *text)
{
    add_line(out, ".TP\n\\fB", term, "\\fR\n");
    add_line(out, "", text, "\n");
}

static void write_example(struct buffer *out, const char *command)
{
    add_line(out, ".IP\n\\fB", command, "\\fR\n");
}

static void write_manual(struct buffer *out)
{
    static const struct manual_style as_roff = {.section = write_section,
                                                .paragraph = write_paragraph,
                                                .entry = write_entry,
                                                .example = write_example};

    /* Lines are neither padded nor hyphenated, so that an example can be copied. */
    buffer_add(out,
               ".TH RIGHTSIZE 1 \"\" \"rightsize " RS_VERSION "\" \"User Commands\"\n.ad l\n.nh\n"
               ".SH NAME\nrightsize \\- how many servers to run, at least cost\n.SH SYNOPSIS\n");
    for (const struct command *command = commands; command->name; command++)
        buffer_printf(out, "\\fBrightsize %s\\fR %s\n.br\n", command->name,
                      command_arguments(command));
    buffer_add(out, "\\fBrightsize\\fR \\-\\-help | \\-\\-help\\-all | \\-\\-version\n");
    manual_write(out, &as_roff);
}

static void write_bash_cases(struct buffer *out, const struct command *command)
{
    const struct setting *table = command_table(command);

    for (const struct setting *setting = table; setting->name; setting++) {
        const char *choices = flag_choices(out->arena, command, setting, " ");

        if (command_takes(command, setting) && *choices)
            buffer_printf(out, "    '%s %s') words='%s' ;;\n", command->name,
                          flag_of(out->arena, setting), choices);
    }
    buffer_printf(out, "    '%s '*) [[ $word == -* ]] && words='--help", command->name);
    for (const struct setting *setting = table; setting->name; setting++)
        if (command_takes(command, setting))
            buffer_printf(out, " %s", flag_of(out->arena, setting));
    buffer_add(out, "' ;;\n");
}

static void write_bash(struct buffer *out)
{
    buffer_add(
        out, "# bash completion for rightsize. Where it has no words to offer, bash offers files.\n"
             "_rightsize() {\n"
             "  local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]} words=\n"
             "  # bash makes the = of --flag=value a word of its own.\n"
             "  [[ $word == = ]] && word=\n"
             "  [[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD - 2]}\n"
             "  case \"${COMP_WORDS[1]} $flag\" in\n");
    for (const struct command *command = commands; command->name; command++)
        write_bash_cases(out, command);
    buffer_add(out, "  esac\n  ((COMP_CWORD == 1)) && words='--help --help-all --version");
    for (const struct command *command = commands; command->name; command++)
        buffer_printf(out, " %s", command->name);
    buffer_add(out, "'\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n}\n"
                    "complete -o default -F _rightsize rightsize\n");
}

int main(int argc, char **argv)
{
    struct arena arena = {0};
    struct buffer out = {.arena = &arena};

    if (argc == 2 && strcmp(argv[1], "manual") == 0)
        write_manual(&out);
    else if (argc == 2 && strcmp(argv[1], "bash") == 0)
        write_bash(&out);

    bool written =
        out.length > 0 && fputs(buffer_text(&out), stdout) >= 0 && arena.state == ARENA_OK;
    arena_clear(&arena, NULL);
    return written && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
