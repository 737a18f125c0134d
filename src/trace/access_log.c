#include "trace/access_log.h"

#include "base/minmax.h"
#include "trace/local_time.h"

enum { DETECTED_WITHIN_BYTES = 1 << 15 };

/* Moves past the line's time. Other things are in brackets too, such as a process's number. */
static bool take_time(struct text *line, struct written_time *time)
{
    for (text_take(line, '['); line->at < line->end; text_take(line, '['))
        if (timestamp_read(text_take(line, ']'), DAY_FIRST, time) == TIMESTAMP_CERTAIN &&
            !time->lacks_year)
            return true;
    return false;
}

static bool is_request(struct text line)
{
    bool is_haproxy = memmem(line.at, text_length(line), "haproxy[", 8) != NULL;
    struct written_time time;

    return take_time(&line, &time) && text_first(line) == ' ' &&
           (is_haproxy || memchr(line.at, '"', text_length(line)));
}

/* Such as "lb1 haproxy[1]: Proxy front started." or "[notice] 1#1: start worker". */
static bool is_message(struct text line)
{
    return memmem(line.at, text_length(line), ": ", 2) && !memchr(line.at, '{', text_length(line));
}

bool access_log_detect(struct text text)
{
    text = text_trim(text);
    text.end = text.at + min_size(text_length(text), DETECTED_WITHIN_BYTES);

    /* These are quick, and rule out nearly all JSON. */
    if (text_first(text) == '{' || text_skip(&text, "[{") || text_skip(&text, "[[") ||
        (text_first(text) == '[' && !memchr(text.at, ':', text_length(text))))
        return false;
    for (struct text line; text.at < text.end;) {
        if (is_request(line = text_take_line(&text)))
            return true;
        if (!is_message(line))
            break;
    }
    return false;
}

bool access_log_read(struct task *task, struct text text, struct trace_options *options,
                     struct recording *recording)
{
    struct series *requests = recording_add(task, recording, text_of("requests"));
    size_t messages = 0;

    if (options->column || (options->aggregate && options->aggregate != AGGREGATE_COUNT))
        return task_fail(
            task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD(options->column ? "column" : "aggregate"),
            "an access log's requests can only be counted: leave out column and aggregate");
    options->aggregate = AGGREGATE_COUNT;
    recording->timeline = DATED;
    for (struct sample sample = {.value = 1, .line = 1}; requests && text.at < text.end;
         sample.line++) {
        struct text line = text_trim(text_take_line(&text));
        struct written_time time;

        if (line.at == line.end)
            continue;
        bool may_be_message = is_message(line), has_time = take_time(&line, &time);

        if (!has_time && may_be_message) {
            messages++;
            continue;
        }
        if (!has_time)
            return task_fail(task, FAULT_INVALID_TRACE, ON_LINE(sample.line),
                             "line %u of the access log has no time in brackets: remove it",
                             (unsigned)sample.line);
        if (!local_time_take(task, options->zone, time, &sample) ||
            !recording_append(task, recording, requests, sample))
            return false;
    }
    if (messages > 0)
        task_warn(task, "other_lines", messages,
                  arena_printf(&task->arena, "left out %zu line%s of the log with no request",
                               messages, plural(messages)));
    return requests && local_times_resolve(task, options->zone, recording);
}
