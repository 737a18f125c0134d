#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "api/api.h"
#include "api/formats/problem.h"
#include "api/operations/phrases.h"
#include "base/file.h"
#include "cli/command_line.h"
#include "cli/help.h"
#include "cli/scan.h"
#include "server/http/listener.h"
#include "server/server.h"

enum exit_code { EXIT_OK, EXIT_FAILED, EXIT_USAGE, EXIT_BAD_INPUT, EXIT_UNSOLVABLE };

/* A script gets the JSON that the service would send. A person gets flags for parameters. */
enum fault_style { AS_JSON, WITH_FLAGS, AS_WRITTEN };

/* A command has no service to protect, so its limits are only those of the libraries. */
static const struct limits local_limits = {
    .body_bytes = INT32_MAX, .steps = INT32_MAX, .nesting = 1000};

/* Replaces control characters, so that text from a file cannot send commands to the terminal. */
static void print_without_controls(FILE *out, const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        fputc(((unsigned char)text[i] < ' ' && text[i] != '\n') || text[i] == 0x7f ? '?' : text[i],
              out);
}

static void print_line(const char *prefix, const char *text)
{
    fputs(prefix, stderr);
    print_without_controls(stderr, text, strlen(text));
    fputc('\n', stderr);
}

static bool print_reply(struct task *task, const struct api_reply *reply, bool to_terminal)
{
    if (to_terminal)
        print_without_controls(stdout, reply->body.data, reply->body.length);
    else
        fwrite(reply->body.data, 1, reply->body.length, stdout);
    for (size_t i = 0; reply->format->omits_warnings && i < task->warning_count; i++)
        print_line("rightsize: warning: ",
                   phrase_with_flags(&task->arena, task->warnings[i].detail));
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           task_fail(task, FAULT_CANCELLED, NO_LOCATION, "cannot write the reply: %s",
                     strerror(errno));
}

/* Takes each flag such as --price @spot.csv out of the arguments, and loads its file. */
static bool load_attachments(struct task *task, struct command_line *line,
                             struct api_request *request)
{
    struct attachment *attachments = arena_alloc(&task->arena, line->count, sizeof *attachments);

    request->attachments = attachments;
    request->arguments = line->arguments;
    for (size_t i = 0; attachments && i < line->count; i++) {
        struct argument argument = line->arguments[i];
        const struct setting *parameter = parameter_named(text_of(argument.name));
        struct buffer file = {.arena = &task->arena};

        if (argument.value[0] != '@' || !parameter || !setting_takes_file(parameter))
            line->arguments[request->argument_count++] = argument;
        else if (file_load(task, argument.value + 1, task->limits.body_bytes, &file))
            attachments[request->attachment_count++] =
                (struct attachment){.parameter = parameter, .contents = buffer_contents(&file)};
    }
    return task_ok(task);
}

/* The service's options are also variables, so someone may expect that of a parameter. */
static void warn_of_variables(struct task *task, const struct operation *operation)
{
    for (const struct setting *setting = parameter_table; setting->name; setting++) {
        const struct setting *option = server_option_table;
        const char *variable = option_variable(&task->arena, setting);

        while (option->name && strcmp(option->name, setting->name) != 0)
            option++;
        if (!option->name && setting->group & operation->takes.groups && getenv(variable))
            fprintf(stderr, "rightsize: warning: %s is ignored: give %s\n", variable,
                    flag_of(&task->arena, setting));
    }
}

static bool answer(struct task *task, const struct operation *operation, char **words)
{
    struct buffer body = {.arena = &task->arena};
    struct command_line line;
    struct api_reply reply;
    bool to_terminal = isatty(STDOUT_FILENO);

    if (!command_line_parse(task, parameter_table, words, &line))
        return false;
    if (!line.file && !arguments_include(line.arguments, line.count, "load"))
        return task_fail(task, FAULT_MISSING_PARAMETER, NO_LOCATION,
                         "name a file, or - for standard input; see rightsize --help");
    if (line.file && !file_load(task, line.file, task->limits.body_bytes, &body))
        return false;

    struct api_request request = {
        .operation = operation,
        .body = buffer_contents(&body),
        .body_block = body.data,
        .default_format = to_terminal ? reply_format_summary(operation) : NULL,
    };
    if (!load_attachments(task, &line, &request) || !api_answer(task, &request, &reply))
        return false;
    warn_of_variables(task, operation);
    return print_reply(task, &reply, to_terminal);
}

static bool read_options(struct task *task, unsigned command, char **words,
                         struct server_options *options)
{
    struct command_line line;

    if (!command_line_parse(task, server_option_table, words, &line))
        return false;
    if (line.file)
        return task_fail(task, FAULT_UNKNOWN_PARAMETER, NO_LOCATION,
                         "did not expect '%s': give only flags such as %s", line.file,
                         command == FOR_SCAN ? "--prometheus-url URL" : "--port 8080");
    return server_options_read(task, command, line.arguments, line.count, options);
}

static bool scan(struct task *task, char **words)
{
    struct server_options options;

    return read_options(task, FOR_SCAN, words, &options) && scan_command(task, &options);
}

static bool serve(struct task *task, bool check_health, char **words)
{
    struct server_options options;

    if (!read_options(task, FOR_SERVE, words, &options))
        return false;
    return check_health
               ? listener_probe(task, options.host, (unsigned)options.port, options.tls_cert)
               : server_run(task, &options);
}

static enum exit_code exit_code_for(enum fault_code code)
{
    switch (code) {
    case FAULT_BAD_JSON:
    case FAULT_UNREADABLE_BODY:
    case FAULT_INVALID_TRACE:
    case FAULT_AMBIGUOUS_TRACE:
    case FAULT_TOO_LARGE:
        return EXIT_BAD_INPUT;
    case FAULT_INFEASIBLE:
    case FAULT_OVERFLOW:
    case FAULT_TOO_HARD:
        return EXIT_UNSOLVABLE;
    default:
        return fault_kinds[code].status < 500 ? EXIT_USAGE : EXIT_FAILED;
    }
}

static enum exit_code report(struct task *task, enum fault_style style)
{
    struct buffer problem = {.arena = &task->arena};

    task_record_failure(task);
    arena_clear(&task->arena, NULL);
    problem_write(&problem, &task->fault);
    if (task->arena.state != ARENA_OK || style == AS_WRITTEN)
        print_line("rightsize: ", task->fault.detail);
    else if (style == WITH_FLAGS)
        print_line("rightsize: ", phrase_with_flags(&task->arena, task->fault.detail));
    else
        fputs(buffer_text(&problem), stderr);
    return exit_code_for(task->fault.code);
}

/* It reads the words themselves, because the fault may be that they cannot be parsed. */
static enum fault_style style_for_request(char **words)
{
    for (; *words; words++)
        if (strcmp(*words, "--format=text") == 0 ||
            (strcmp(*words, "--format") == 0 && words[1] && strcmp(words[1], "text") == 0))
            return WITH_FLAGS;
    return isatty(STDERR_FILENO) ? WITH_FLAGS : AS_JSON;
}

static enum exit_code run(struct task *task, const struct command *command, char **words)
{
    if (command->operation)
        return answer(task, command->operation, words) ? EXIT_OK
                                                       : report(task, style_for_request(words));
    if (command->option_group == FOR_SCAN)
        return scan(task, words) ? EXIT_OK : report(task, AS_WRITTEN);
    return serve(task, strcmp(command->name, "health") == 0, words) ? EXIT_OK
                                                                    : report(task, AS_WRITTEN);
}

/* Writes the help or the version, if any word asks for it. `command` may be NULL. */
static void write_requested_help(struct buffer *out, const struct command *command, char **words)
{
    bool asks_by_word = words[0] && strcmp(words[0], "help") == 0;

    if (asks_by_word && words[1])
        command = command_named(words[1]);
    for (; *words && out->length == 0; words++) {
        bool asks = asks_by_word || text_is_one_of(text_of(*words), "--help|-h");

        if (strcmp(*words, "--version") == 0)
            buffer_add(out, "rightsize " RS_VERSION "\n");
        else if (strcmp(*words, "--help-all") == 0)
            help_write_all(out);
        else if (asks && command)
            help_write_command(out, command);
        else if (asks)
            help_write_overview(out);
    }
}

int main(int argc, char **argv)
{
    struct task task = {.limits = local_limits};
    struct buffer help = {.arena = &task.arena};
    const struct command *command = argc > 1 ? command_named(argv[1]) : NULL;
    enum exit_code code = EXIT_OK;

    write_requested_help(&help, command, argv + (argc > 0));
    if (help.length > 0) {
        fputs(buffer_text(&help), stdout);
    } else if (command) {
        code = run(&task, command, argv + 2);
    } else {
        if (argc > 1)
            print_line("rightsize: there is no command named ", argv[1]);
        help_write_overview(&help);
        fputs(buffer_text(&help), stderr);
        code = EXIT_USAGE;
    }
    arena_clear(&task.arena, NULL);
    return (int)code;
}
