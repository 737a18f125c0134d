/* POST /v1/OPERATION. */
#include <math.h>

#include "api/formats/json.h"
#include "base/number.h"
#include "server/routes/handlers.h"

/* JSON, unless the header names another type and wants it more, or only implies JSON. */
static const struct reply_format *negotiate_format(const struct operation *operation,
                                                   struct text accept)
{
    const struct reply_format *best = reply_format_at(operation, 0), *format;
    struct acceptance most = accept_lookup(accept, best->content_type);

    for (size_t i = 1; (format = reply_format_at(operation, i)); i++) {
        struct acceptance wanted = accept_lookup(accept, format->content_type);

        /* Many clients accept text/plain without meaning to ask for prose. */
        if (format != reply_format_summary(operation) && wanted.named && wanted.quality > 0 &&
            (wanted.quality > most.quality || (wanted.quality == most.quality && !most.named))) {
            best = format;
            most = wanted;
        }
    }
    return best;
}

struct api_request operation_request(const struct exchange *exchange)
{
    const struct operation *operation = exchange->route->operation;

    return (struct api_request){
        .operation = operation,
        .arguments = exchange->arguments,
        .argument_count = exchange->argument_count,
        .body = buffer_contents(&exchange->body),
        /* A small body is kept, because its work may have to start again on another thread. */
        .body_block = exchange->job.small ? NULL : exchange->body.data,
        .gzip = exchange->gzip,
        .default_format = negotiate_format(operation, exchange->accept),
    };
}

static char *write_duration(char *at, const char *label, double seconds)
{
    return number_write(stpcpy(at, label), round(seconds * 1e6) / 1e3);
}

bool operation_respond(struct exchange *exchange, const struct api_reply *reply)
{
    struct task *task = &exchange->task;
    char *timing = arena_alloc(&task->arena, 3, NUMBER_SIZE + sizeof ", solve;dur="), *at = timing;

    if (!timing)
        return false;
    at = write_duration(at, "parse;dur=", exchange->fetch_seconds + reply->parse_seconds);
    at = write_duration(at, ", solve;dur=", reply->solve_seconds);
    *write_duration(at, ", write;dur=", reply->write_seconds) = '\0';
    exchange_set_body(exchange, reply->format->content_type, reply->body.data, reply->body.length);
    exchange_add_header(exchange, "Server-Timing", timing);
    if (reply->format->omits_warnings && task->warning_count > 0) {
        struct buffer warnings = {.arena = &task->arena};

        reply_write_warnings(&warnings, NULL, task);
        exchange_add_header(exchange, "Rightsize-Warnings", buffer_text(&warnings));
    }
    return task_ok(task);
}

bool operation_solve(struct exchange *exchange)
{
    struct api_request request = operation_request(exchange);
    struct api_reply reply;

    return api_answer(&exchange->task, &request, &reply) && operation_respond(exchange, &reply);
}
