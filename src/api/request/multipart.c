/* libmicrohttpd's own parser needs a live connection, which the command line does not have. */
#include "api/request/multipart.h"

#include "base/minmax.h"

enum { MAX_BOUNDARY_BYTES = 72, MAX_HEADER_BYTES = 4096 };

struct part {
    struct text name, contents;
    bool is_file;
};

bool multipart_detect(struct text body)
{
    if (!text_skip(&body, "--"))
        return false;
    text_take_line(&body);
    return text_length(body) > 8 && strncasecmp(body.at, "Content-", 8) == 0;
}

static void read_header(struct text line, struct part *part)
{
    if (!text_is_one_of(text_take(&line, ':'), "Content-Disposition"))
        return;
    while (line.at < line.end) {
        struct text value = text_trim(text_take(&line, ';')), key = text_take(&value, '=');

        part->is_file |= text_is_one_of(key, "filename");
        if (text_is_one_of(key, "name"))
            part->name = text_skip(&value, "\"") ? text_take(&value, '"') : value;
    }
}

/* `rest` starts just after a boundary, and is left just after the next. */
static bool take_part(struct text *rest, struct text boundary, struct part *part)
{
    const char *start = rest->at;

    *part = (struct part){.name = text_of("")};
    text_take_line(rest);
    for (struct text line;
         text_length(line = text_take_line(rest)) > 0 && rest->at - start < MAX_HEADER_BYTES;)
        read_header(line, part);

    const char *end = memmem(rest->at, text_length(*rest), boundary.at, text_length(boundary));
    if (!end)
        return false;
    part->contents =
        (struct text){.at = rest->at, .end = end - (end > rest->at && end[-1] == '\r')};
    rest->at = end + text_length(boundary);
    return text_length(part->name) > 0;
}

bool multipart_unpack(struct task *task, struct api_request *request)
{
    struct text rest = request->body,
                first_line = text_take_line(&(struct text){.at = rest.at, .end = rest.end});
    struct text boundary = text_of(
        arena_printf(&task->arena, "\n%.*s",
                     (int)min_size(text_length(first_line), MAX_BOUNDARY_BYTES), first_line.at));
    struct argument *arguments =
        arena_alloc(&task->arena, request->argument_count + PARAMETER_COUNT, sizeof *arguments);
    struct attachment *attachments =
        arena_alloc(&task->arena, request->attachment_count + PARAMETER_COUNT, sizeof *attachments);
    bool has_load = false;
    struct part part;

    if (!arguments || !attachments)
        return false;
    for (size_t i = 0; i < request->argument_count; i++)
        arguments[i] = request->arguments[i];
    for (size_t i = 0; i < request->attachment_count; i++)
        attachments[i] = request->attachments[i];
    request->arguments = arguments;
    request->attachments = attachments;
    request->body = text_of("");
    rest.at = first_line.end;
    for (size_t count = 0; !text_skip(&rest, "--"); count++) {
        if (count == PARAMETER_COUNT || !take_part(&rest, boundary, &part))
            return task_fail(
                task, FAULT_UNREADABLE_BODY, NO_LOCATION,
                "part %zu of the body has no name or no end, or is one too many: send it "
                "like curl -F load=@week.csv -F price=@spot.csv",
                count + 1);

        const struct setting *parameter = parameter_named(part.name);
        bool is_file = part.is_file || memchr(part.contents.at, '\n', text_length(part.contents));
        if (parameter == &parameter_table[PARAMETER_load] && has_load)
            return task_fail(task, FAULT_REPEATED_PARAMETER, IN_FIELD("load"),
                             "two parts are named load: send one");
        if (parameter == &parameter_table[PARAMETER_load]) {
            request->body = part.contents;
            has_load = true;
        } else if (parameter && is_file && setting_takes_file(parameter)) {
            attachments[request->attachment_count++] =
                (struct attachment){.parameter = parameter, .contents = part.contents};
        } else {
            arguments[request->argument_count++] = (struct argument){
                .name = arena_copy(&task->arena, part.name.at, text_length(part.name)),
                .value = arena_copy(&task->arena, part.contents.at, text_length(part.contents))};
        }
    }
    return task_ok(task);
}
