/* libmicrohttpd's own parser needs a live connection, which the command line does not have. */
#include "api/request/multipart.h"

#include "base/minmax.h"

enum { MAX_BOUNDARY_BYTES = 72, MAX_HEADER_BYTES = 4096, MAX_PREAMBLE_BYTES = 4096 };

struct part {
    struct text name, contents;
    bool is_file, has_file_name;
};

/* The first boundary's line, or an empty text. Any lines before it are a preamble. */
static struct text find_first_boundary(struct text body)
{
    struct text head = {.at = body.at,
                        .end = body.at + min_size(text_length(body), MAX_PREAMBLE_BYTES)};

    while (head.at < head.end) {
        struct text line = text_take_line(&head), mark = line;

        if (text_skip(&mark, "--") && text_length(head) > 8 &&
            strncasecmp(head.at, "Content-", 8) == 0)
            return text_trim(line);
    }
    return text_of("");
}

bool multipart_detect(struct text body)
{
    return text_length(find_first_boundary(body)) > 0;
}

/* Takes a header parameter's value and the semicolon after it. A quoted one may hold semicolons. */
static struct text take_value(struct text *line)
{
    *line = text_trim(*line);
    if (!text_skip(line, "\""))
        return text_trim(text_take(line, ';'));

    struct text value = {.at = line->at, .end = line->at};
    while (value.end < line->end && *value.end != '"')
        value.end += *value.end == '\\' && value.end + 1 < line->end ? 2 : 1;
    line->at = value.end;
    text_take(line, ';');
    return value;
}

static void read_header(struct text line, struct part *part)
{
    if (!text_is_one_of(text_take(&line, ':'), "Content-Disposition"))
        return;
    text_take(&line, ';');
    while (line.at < line.end) {
        struct text key = text_trim(text_take(&line, '=')), value = take_value(&line);

        if (text_is_one_of(key, "filename|filename*")) {
            part->is_file = true;
            part->has_file_name |= text_length(value) > 0;
        } else if (text_is_one_of(key, "name")) {
            part->name = value;
        }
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
    struct text rest = request->body, first_line = find_first_boundary(rest);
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

        if (part.is_file && !part.has_file_name && text_length(part.contents) == 0)
            continue; /* a browser sends this for a file input that was left empty */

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
