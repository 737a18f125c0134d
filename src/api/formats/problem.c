#include "api/formats/problem.h"

#include <assert.h>

#include "json/writer.h"

static const char *title_of(unsigned status)
{
    static const char *const titles[] = {
        [400] = "Bad Request",
        [401] = "Unauthorized",
        [404] = "Not Found",
        [405] = "Method Not Allowed",
        [408] = "Request Timeout",
        [413] = "Content Too Large",
        [415] = "Unsupported Media Type",
        [422] = "Unprocessable Content",
        [500] = "Internal Server Error",
        [503] = "Service Unavailable",
        [504] = "Gateway Timeout",
    };

    assert(status < ARRAY_LENGTH(titles) && titles[status]);
    return titles[status];
}

static void write_choices(struct buffer *out, const struct fault *fault)
{
    json_write_open(out, "choices", '[');
    for (size_t at = 0; at < fault->choices_size; at += strlen(fault->choices + at) + 1)
        json_write_string(out, NULL, fault->choices + at);
    json_write_close(out, ']');
    if (fault->choices_left_out > 0)
        json_write_number(out, "choices_left_out", (double)fault->choices_left_out);
}

void problem_write(struct buffer *out, const struct fault *fault)
{
    const struct fault_kind *kind = &fault_kinds[fault->code];

    json_write_open(out, NULL, '{');
    json_write_string(out, "type", "about:blank");
    json_write_string(out, "title", title_of(kind->status));
    json_write_number(out, "status", kind->status);
    json_write_string(out, "code", kind->name);
    json_write_string(out, "detail", fault->detail);
    if (fault->field[0])
        json_write_string(out, "field", fault->field);
    if (fault->step_plus_1 > 0)
        json_write_number(out, "step", (double)(fault->step_plus_1 - 1));
    if (fault->line > 0)
        json_write_number(out, "line", (double)fault->line);
    if (fault->choices_size > 0)
        write_choices(out, fault);
    buffer_add(out, "}\n");
}

void problem_write_member(struct buffer *out, const struct fault_note *fault)
{
    json_write_open(out, "problem", '{');
    json_write_string(out, "code", fault_kinds[fault->code].name);
    json_write_string(out, "detail", fault->detail);
    json_write_close(out, '}');
}
