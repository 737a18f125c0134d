#include "cli/help.h"

#include "server/options.h"

enum { HELP_COLUMN = 30 };

static const char *placeholder(const struct setting *setting)
{
    static const char *const by_kind[] = {
        [SETTING_NUMBER] = "=N",         [SETTING_BYTES] = "=SIZE", [SETTING_LIST] = "=N,N,...",
        [SETTING_PER_STEP] = "=N[,...]", [SETTING_CHOICE] = "=",    [SETTING_SWITCH] = "[=false]",
        [SETTING_TEXT] = "=TEXT",        [SETTING_TIME] = "=TIME",
    };

    return by_kind[setting->kind];
}

static void print_flags(FILE *out, const char *title, const struct setting *table, unsigned scope)
{
    fprintf(out, "\n%s:\n", title);
    for (const struct setting *setting = table; setting->name; setting++) {
        if (setting->scope != scope)
            continue;

        int width = fprintf(out, "  --");
        for (const char *at = setting->name; *at; at++)
            width += fprintf(out, "%c", *at == '_' ? '-' : *at);
        width += fprintf(out, "%s%s", placeholder(setting),
                         setting->choices ? setting->choices + (*setting->choices == '|') : "");
        fprintf(out, "%*s%s", width + 2 < HELP_COLUMN ? HELP_COLUMN - width : 2, "", setting->help);
        if (setting->fallback)
            fprintf(out, " (default %s)", setting->fallback);
        fputs(setting->required ? " (required)\n" : "\n", out);
    }
}

void help_print_usage(FILE *out)
{
    fputs("Usage: rightsize solve FILE [PARAMETER]...\n"
          "  or:  rightsize recommend FILE [PARAMETER]...\n"
          "  or:  rightsize backtest FILE [PARAMETER]...\n"
          "  or:  rightsize serve [OPTION]...\n"
          "  or:  rightsize health [OPTION]...\n"
          "  or:  rightsize --help | --version\n",
          out);
}

void help_print(FILE *out)
{
    help_print_usage(out);
    fputs("\nSays how many servers to run, so that operating cost plus power-up cost is least.\n"
          "\nCommands:\n"
          "  solve      the cheapest schedule for a trace\n"
          "  recommend  how many servers to run now, given the history\n"
          "  backtest   what each autoscaling policy would have cost\n"
          "  serve      all three over HTTP, with a page at /\n"
          "  health     whether a service with these options is answering\n"
          "\nFILE is a JSON request, CSV or TSV, or an export from Prometheus, CloudWatch, Datadog "
          "or\n"
          "Graphite; - is standard input. A terminal gets a summary, and a pipe gets JSON.\n"
          "Each option is also an environment variable: --max-body is RIGHTSIZE_MAX_BODY.\n",
          out);
    print_flags(out, "Parameters", parameter_table, SCHEDULE | RECOMMEND | BACKTEST);
    print_flags(out, "Parameters of solve", parameter_table, SCHEDULE);
    print_flags(out, "Parameters of solve and backtest", parameter_table, SCHEDULE | BACKTEST);
    print_flags(out, "Parameters of recommend and backtest", parameter_table, RECOMMEND | BACKTEST);
    print_flags(out, "Parameters of recommend", parameter_table, RECOMMEND);
    print_flags(out, "Options", server_option_table, 0);
    fputs("\nExit status:\n"
          "  0  success\n"
          "  1  the system failed: memory, a port, the output, or a health check\n"
          "  2  a command, flag or parameter is wrong\n"
          "  3  a file cannot be read or understood\n"
          "  4  the problem is infeasible, overflows or is too hard\n"
          "\nExamples:\n"
          "  rightsize solve export.csv --server-capacity 250 --max-servers 40 --power-up-cost 6\n",
          out);
}
