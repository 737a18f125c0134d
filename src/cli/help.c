#include "cli/help.h"

#include "api/api.h"
#include "server/options.h"

enum { HELP_COLUMN = 30 };

static const char *placeholder(const struct setting *setting)
{
    static const char *const by_kind[] = {
        [SETTING_NUMBER] = "=N",          [SETTING_BYTES] = "=SIZE",  [SETTING_LIST] = "=N,N,...",
        [SETTING_PER_STEP] = "=N[,...]",  [SETTING_CHOICE] = "=",     [SETTING_SWITCH] = "[=false]",
        [SETTING_DURATION] = "=DURATION", [SETTING_SHARE] = "=SHARE", [SETTING_TEXT] = "=TEXT",
        [SETTING_RECORDS] = "=@FILE",     [SETTING_TIME] = "=TIME",
    };

    return by_kind[setting->kind];
}

static bool is_always_required(const struct setting *setting)
{
    parameter_set required = ~(parameter_set)0;

    for (const struct operation *const *operation = operations; *operation; operation++)
        if ((*operation)->takes.groups & setting->group)
            required &= (*operation)->takes.required;
    required &= ~PARAMETER_BIT(power_up_cost); /* its help says when it is not */
    return setting->group && (required >> (setting - parameter_table) & 1);
}

static void print_flag(FILE *out, const struct setting *setting)
{
    int width = fprintf(out, "  --");
    const char *separator = "";

    for (const char *at = setting->name; *at; at++)
        width += fprintf(out, "%c", *at == '_' ? '-' : *at);
    width += fprintf(out, "%s", placeholder(setting));
    for (size_t i = 0; i < setting->choices.count; i++) {
        if (setting->choices.names[i]) {
            width += fprintf(out, "%s%s", separator, setting->choices.names[i]);
            separator = "|";
        }
    }
    fprintf(out, "%*s%s", width + 2 < HELP_COLUMN ? HELP_COLUMN - width : 2, "", setting->help);
    if (setting->default_text)
        fprintf(out, " (default %s)", setting->default_text);
    for (const struct operation *const *operation = operations; *operation; operation++) {
        if (setting->group & (*operation)->takes.groups & GROUP_FORMAT) {
            fprintf(out, " (%s:", (*operation)->command);
            for (size_t i = 0; reply_format_at(*operation, i); i++)
                fprintf(out, " %s", reply_format_at(*operation, i)->name);
            fputc(')', out);
        }
    }
    fputs(is_always_required(setting) ? " (required)\n" : "\n", out);
}

/* One bit for each operation that takes the parameter. */
static unsigned operations_taking(const struct setting *setting)
{
    unsigned set = 0;

    for (unsigned i = 0; operations[i]; i++)
        set |= (operations[i]->takes.groups & setting->group ? 1U : 0U) << i;
    return set;
}

/* Starts a new section wherever the commands that take the parameters change. */
static void print_parameters(FILE *out)
{
    unsigned section = 0;

    for (const struct setting *setting = parameter_table; setting->name; setting++) {
        if (operations_taking(setting) != section) {
            const char *separator = "\nParameters of ";

            section = operations_taking(setting);
            for (unsigned i = 0; operations[i]; i++) {
                if (section >> i & 1) {
                    fprintf(out, "%s%s", separator, operations[i]->command);
                    separator = __builtin_popcount(section >> (i + 1)) > 1 ? ", " : " and ";
                }
            }
            fputs(":\n", out);
        }
        print_flag(out, setting);
    }
}

static void print_options(FILE *out)
{
    static const char *const commands[] = {[FOR_SERVE] = "serve and health",
                                           [FOR_BOTH] = "scan, serve and health",
                                           [FOR_SCAN] = "scan"};

    for (const struct setting *setting = server_option_table; setting->name; setting++) {
        struct setting flag = *setting;

        if (setting == server_option_table || setting->group != setting[-1].group)
            fprintf(out, "\nOptions of %s:\n", commands[setting->group]);
        flag.group = 0; /* print_flag would take it for a parameter's */
        print_flag(out, &flag);
    }
}

void help_print_usage(FILE *out)
{
    for (const struct operation *const *operation = operations; *operation; operation++)
        fprintf(out, "%s rightsize %s FILE [PARAMETER]...\n",
                operation == operations ? "Usage:" : "  or: ", (*operation)->command);
    fputs("  or:  rightsize scan --prometheus-url URL [OPTION]...\n"
          "  or:  rightsize serve [OPTION]...\n"
          "  or:  rightsize health [OPTION]...\n"
          "  or:  rightsize --help | --version\n",
          out);
}

void help_print(FILE *out)
{
    help_print_usage(out);
    fputs("\nSays how many servers to run, so that operating cost plus power-up cost is least.\n"
          "\nCommands:\n",
          out);
    for (const struct operation *const *operation = operations; *operation; operation++)
        fprintf(out, "  %-10s %s\n", (*operation)->command, (*operation)->help);
    fputs("  scan       what to change in a whole Kubernetes cluster, from its Prometheus\n"
          "  serve      all of those over HTTP, with a page at /\n"
          "  health     whether a service with these options is answering\n"
          "\nFILE is a table, an access log, a monitoring system's JSON export or a JSON request; "
          "- is\n"
          "standard input. A terminal gets a summary, and a pipe gets JSON. A parameter that may "
          "vary\n"
          "by step can come from a second file, as in --price @spot.csv.\n"
          "A DURATION is like 300, 90s or 5m, and a SHARE is like 0.7 or 70%.\n"
          "Each option is also an environment variable: --max-body is RIGHTSIZE_MAX_BODY.\n",
          out);
    print_parameters(out);
    print_options(out);
    fputs("\nExit status:\n"
          "  0  success\n"
          "  1  the system failed: memory, a port, the output, Prometheus, or a health check\n"
          "  2  a command, flag or parameter is wrong\n"
          "  3  a file cannot be read or understood\n"
          "  4  the problem is infeasible, overflows or is too hard\n"
          "\nExamples:\n"
          "  rightsize solve export.csv --server-capacity 250 --max-servers 40 --power-up-cost 6\n"
          "  rightsize backtest export.csv --server-capacity 250 --server-price 0.17 "
          "--boot-seconds 5m "
          "--max-unserved 1%\n"
          "  rightsize plan export.csv --server-capacity 250 --boot-seconds 5m --format keda "
          "--name web\n"
          "  rightsize mix export.csv --server-types @types.csv\n",
          out);
}
