/* The latest scan of the cluster. */
#include "scan/formats/catalogue.h"
#include "scan/formats/json.h"
#include "server/routes/handlers.h"
#include "server/state.h"

static const char *argument_of(const struct exchange *exchange, const char *name, const char *usual)
{
    for (size_t i = 0; i < exchange->argument_count; i++)
        if (strcmp(exchange->arguments[i].name, name) == 0)
            return exchange->arguments[i].value;
    return usual;
}

/* `names` are the parameters that the route takes, as in "a|b". */
static const struct report *hold_report(struct exchange *exchange, const char *names)
{
    struct task *task = &exchange->task;

    for (size_t i = 0; i < exchange->argument_count; i++)
        if (!text_is_one_of(text_of(exchange->arguments[i].name), names))
            fault_set(&task->fault, FAULT_UNKNOWN_PARAMETER, IN_FIELD(exchange->arguments[i].name),
                      "this route takes only %s: set the rest when you start the service", names);
    if (!exchange->server->scanner)
        fault_set(&task->fault, FAULT_NOT_FOUND, NO_LOCATION,
                  "this service does not scan: start it with --scan and --prometheus-url");
    return task_ok(task) ? scanner_hold(exchange->server->scanner, &task->fault) : NULL;
}

static bool respond(struct exchange *exchange, const char *content_type, const struct buffer *body)
{
    scanner_release(exchange->server->scanner);
    if (task_ok(&exchange->task))
        exchange_set_body(exchange, content_type, body->data, body->length);
    return task_ok(&exchange->task);
}

bool scan_solve(struct exchange *exchange)
{
    const struct report_format *format =
        report_format_find(&exchange->task, argument_of(exchange, "format", "json"));
    const struct report *report = format ? hold_report(exchange, "format") : NULL;
    struct buffer out = {.arena = &exchange->task.arena};

    if (!report)
        return false;
    format->write(&exchange->task, &out, report);
    return respond(exchange, format->content_type, &out);
}

static const struct finding *find_workload(const struct exchange *exchange,
                                           const struct report *report)
{
    size_t count;
    const struct finding *findings = report_findings(report, &count);

    for (size_t i = 0; i < count && !findings[i].skipped.code; i++)
        if (strcmp(findings[i].name, argument_of(exchange, "name", "")) == 0 &&
            strcmp(findings[i].namespace, argument_of(exchange, "namespace", "")) == 0 &&
            strcmp(findings[i].kind, argument_of(exchange, "kind", findings[i].kind)) == 0)
            return &findings[i];
    return NULL;
}

bool scan_workload_solve(struct exchange *exchange)
{
    const struct report *report = hold_report(exchange, "namespace|kind|name");
    struct buffer out = {.arena = &exchange->task.arena};

    if (!report)
        return false;

    const struct finding *finding = find_workload(exchange, report);
    if (finding)
        write_workload_json(&out, finding);
    else
        fault_set(&exchange->task.fault, FAULT_NOT_FOUND, NO_LOCATION,
                  "the scan has no such workload: give a namespace and a name from /v1/scan");
    return respond(exchange, "application/json", &out);
}
