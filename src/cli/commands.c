#include "cli/commands.h"

#include "api/formats/catalogue.h"
#include "api/operations/phrases.h"
#include "scan/formats/catalogue.h"
#include "server/options.h"

#define READING_FLAGS " column series combine step_seconds format"

const struct command commands[] = {
    {.name = "scan",
     .answers = "What should change in my Kubernetes cluster?",
     .more = "It reads each workload's CPU history from Prometheus, and ranks the changes by what "
             "they would save at today's risk. It changes nothing itself.",
     .example = "--prometheus-url http://localhost:9090",
     .usual_flags = "prometheus_url prometheus_token_file namespace selector history_seconds "
                    "max_unserved cpu_price memory_price format",
     .option_group = FOR_SCAN},
    {.name = "backtest",
     .answers = "What would autoscaling save, and how should my HPA be set?",
     .more = "It replays the load through your autoscaler, a retuned one and our live policy, and "
             "compares their cost and the load that they drop.",
     .example = "load.csv --server-capacity 250 --server-price 0.17 --boot-seconds 5m "
                "--hpa-utilization 70%",
     .usual_flags = "server_capacity server_price boot_seconds max_unserved hpa_utilization "
                    "hpa_min_servers load_type servers_column name" READING_FLAGS,
     .operation = &backtest_operation},
    {.name = "plan",
     .answers = "What should I schedule for next week?",
     .more = "It makes a daily or weekly timetable from the history, checks that method on days "
             "that it has not seen, and writes it for AWS or KEDA.",
     .example = "load.csv --server-capacity 250 --server-price 0.17 --boot-seconds 5m "
                "--timezone Europe/Berlin --name web --format aws",
     .usual_flags = "server_capacity server_price boot_seconds max_unserved timezone events "
                    "hpa_utilization name" READING_FLAGS,
     .operation = &plan_operation},
    {.name = "recommend",
     .answers = "How many servers should run now?",
     .more = "The last step of the file is the present. It gives one count, and the reason for it.",
     .example = "load.csv --server-capacity 250 --boot-seconds 5m --max-servers 40 "
                "--max-unserved 1%",
     .usual_flags = "server_capacity boot_seconds max_servers min_servers max_unserved "
                    "current_servers load_type servers_column" READING_FLAGS,
     .operation = &recommend_operation},
    {.name = "solve",
     .answers = "What is the least that this load could cost, and how many should I reserve?",
     .more =
         "It finds the cheapest count for every step, with hindsight. With a reserved price, it "
         "also finds the best number of servers to reserve.",
     .example = "load.csv --server-capacity 250 --server-price 0.17 --boot-seconds 5m "
                "--committed-price 0.11",
     .usual_flags = "server_capacity server_price boot_seconds committed_price max_utilization "
                    "min_servers max_servers" READING_FLAGS,
     .operation = &schedule_operation},
    {.name = "mix",
     .answers = "Which mix of server types is cheapest?",
     .more = "The types are a table with the columns name, server_capacity, server_price and "
             "boot_seconds. It works with hindsight, and proves how close to the best it is.",
     .example = "load.csv --server-types @types.csv",
     .usual_flags = "server_types max_utilization" READING_FLAGS,
     .operation = &mix_operation},
    {.name = "serve",
     .answers = "Answer all of those over HTTP, with a page at /.",
     .more = "With a pools file it also gives autoscalers a live count for each pool.",
     .example = "--pools pools.json --prometheus-url http://localhost:9090",
     .usual_flags = "host port token_file tls_cert tls_key max_memory pools scan prometheus_url",
     .option_group = FOR_SERVE},
    {.name = "health",
     .answers = "Is the service answering?",
     .more = "It exits with 0 if it is. Give it the options that the service has.",
     .example = "--port 8080",
     .usual_flags = "host port tls_cert tls_key",
     .option_group = FOR_SERVE},
    {0},
};

const struct command *command_named(const char *name)
{
    for (const struct command *command = commands; command->name; command++)
        if (strcmp(command->name, name) == 0)
            return command;
    return NULL;
}

const struct setting *command_table(const struct command *command)
{
    return command->operation ? parameter_table : server_option_table;
}

bool command_takes(const struct command *command, const struct setting *setting)
{
    return command->operation ? (command->operation->takes.groups & setting->group) != 0
                              : server_option_is_for(command->option_group, setting);
}

const char *command_arguments(const struct command *command)
{
    return command->operation ? "FILE [PARAMETER]..." : "[OPTION]...";
}

const char *flag_of(struct arena *arena, const struct setting *setting)
{
    char *flag = (char *)arena_printf(arena, "--%s", setting->name);

    for (char *at = flag; (at = strchr(at, '_'));)
        *at = '-';
    return flag;
}

static const char *format_at(const struct command *command, size_t index)
{
    if (!command->operation)
        return report_formats[index] ? report_formats[index]->name : NULL;

    const struct reply_format *format = reply_format_at(command->operation, index);
    return format ? format->name : NULL;
}

const char *flag_choices(struct arena *arena, const struct command *command,
                         const struct setting *setting, const char *separator)
{
    struct buffer list = {.arena = arena};

    for (size_t i = 0; i < setting->choices.count; i++)
        if (setting->choices.names[i])
            buffer_printf(&list, "%s%s", list.length > 0 ? separator : "",
                          setting->choices.names[i]);
    for (size_t i = 0; command && strcmp(setting->name, "format") == 0 && format_at(command, i);
         i++)
        buffer_printf(&list, "%s%s", i > 0 ? separator : "", format_at(command, i));
    return buffer_text(&list);
}

const char *flag_value(struct arena *arena, const struct command *command,
                       const struct setting *setting)
{
    static const char *const by_kind[] = {
        [SETTING_NUMBER] = "=N",          [SETTING_BYTES] = "=SIZE",  [SETTING_LIST] = "=N,N,...",
        [SETTING_PER_STEP] = "=N[,...]",  [SETTING_QUANTITY] = "=N",  [SETTING_SWITCH] = "",
        [SETTING_DURATION] = "=DURATION", [SETTING_SHARE] = "=SHARE", [SETTING_TEXT] = "=TEXT",
        [SETTING_RECORDS] = "=@FILE",     [SETTING_TIME] = "=TIME",
    };
    const char *choices = flag_choices(arena, command, setting, "|");

    if (setting->kind == SETTING_SWITCH && setting->default_text && *setting->default_text == 't')
        return "=false";
    return *choices ? arena_printf(arena, "=%s", choices) : by_kind[setting->kind];
}

const char *flag_help(struct arena *arena, const struct setting *setting)
{
    const char *help = phrase_with_flags(arena, setting->help);

    if (!setting->default_text || setting->kind == SETTING_SWITCH)
        return help;
    return arena_printf(arena, "%s (default %s)", help, setting->default_text);
}
