#include "cli/manual.h"

#include "server/options.h"

const char manual_purpose[] =
    "rightsize says how many servers to run, from the history of their load.";
const char manual_about_files[] =
    "FILE is a table, an access log, or a monitoring system's export. For standard input, give -.";
const char manual_about_values[] = "A DURATION is like 300, 90s or 5m. A SHARE is like 0.7 or 70%.";
const char manual_about_variables[] =
    "Each option of scan, serve and health is also an environment variable: --prometheus-url is "
    "RIGHTSIZE_PROMETHEUS_URL. The parameters of the other commands are not.";

void manual_write_flag(struct buffer *out, const struct manual_style *style,
                       const struct command *command, const struct setting *setting)
{
    struct arena *arena = out->arena;

    style->entry(
        out,
        arena_printf(arena, "%s%s", flag_of(arena, setting), flag_value(arena, command, setting)),
        flag_help(arena, setting));
}

void manual_write_example(struct buffer *out, const struct manual_style *style,
                          const struct command *command)
{
    style->example(out,
                   arena_printf(out->arena, "rightsize %s %s", command->name, command->example));
}

/* One bit for each command that takes a row of the table. */
static unsigned commands_taking(const struct setting *table, const struct setting *setting)
{
    unsigned set = 0;

    for (unsigned i = 0; commands[i].name; i++)
        if (command_table(&commands[i]) == table && command_takes(&commands[i], setting))
            set |= 1U << i;
    return set;
}

static const char *title_for(struct arena *arena, const char *noun, unsigned set)
{
    struct buffer title = {.arena = arena};
    const char *separator = " of ";

    buffer_add(&title, noun);
    for (unsigned i = 0; commands[i].name; i++) {
        if (set >> i & 1) {
            buffer_printf(&title, "%s%s", separator, commands[i].name);
            separator = __builtin_popcount(set >> (i + 1)) > 1 ? ", " : " and ";
        }
    }
    return buffer_text(&title);
}

/* There is a section for each set of commands, in the order in which the table first needs it. */
static void write_table(struct buffer *out, const struct manual_style *style, const char *noun,
                        const struct setting *table)
{
    for (const struct setting *first = table; first->name; first++) {
        unsigned set = commands_taking(table, first);
        const struct setting *earlier = table;

        while (commands_taking(table, earlier) != set)
            earlier++;
        if (earlier != first)
            continue;
        style->section(out, title_for(out->arena, noun, set));
        for (const struct setting *setting = first; setting->name; setting++)
            if (commands_taking(table, setting) == set)
                manual_write_flag(out, style, NULL, setting);
    }
}

static void write_formats(struct buffer *out, const struct manual_style *style)
{
    const struct setting *format = &parameter_table[PARAMETER_format];

    style->section(out, "Formats");
    for (const struct command *command = commands; command->name; command++)
        if (command->operation || command->option_group == FOR_SCAN)
            style->entry(out, command->name, flag_choices(out->arena, command, format, ", "));
}

void manual_write(struct buffer *out, const struct manual_style *style)
{
    static const char *const statuses[] = {
        "Success.",
        "The system failed: memory, a port, the output, Prometheus, or a health check.",
        "A command, flag or parameter is wrong.",
        "A file cannot be read or understood.",
        "The problem is infeasible, overflows or is too hard.",
    };

    style->section(out, "Description");
    style->paragraph(out, manual_purpose);
    style->paragraph(out, manual_about_files);
    style->paragraph(out, manual_about_values);
    style->paragraph(out, "A parameter that may vary by step can come from a second file, as in "
                          "--price @spot.csv. That file's own options follow a point, as in "
                          "--price.time-column.");
    style->paragraph(out, manual_about_variables);
    style->section(out, "Commands");
    for (const struct command *command = commands; command->name; command++)
        style->entry(out, command->name,
                     arena_printf(out->arena, "%s %s", command->answers, command->more));
    write_table(out, style, "Parameters", parameter_table);
    write_table(out, style, "Options", server_option_table);
    write_formats(out, style);
    style->section(out, "Exit status");
    for (size_t i = 0; i < ARRAY_LENGTH(statuses); i++)
        style->entry(out, arena_printf(out->arena, "%zu", i), statuses[i]);
    style->section(out, "Examples");
    for (const struct command *command = commands; command->name; command++) {
        style->paragraph(out, command->answers);
        manual_write_example(out, style, command);
    }
}
