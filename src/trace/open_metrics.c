#include "trace/open_metrics.h"

#include <math.h>

#include "base/epoch.h"
#include "base/number.h"
#include "trace/encoding.h"
#include "trace/lost_times.h"

struct line {
    struct text name, series; /* the second has the labels too */
    double value, time;       /* the time is NaN if there is none */
};

static struct text take_token(struct text *text)
{
    *text = text_trim(*text);

    struct text token = {.at = text->at, .end = text->at};

    while (token.end < text->end && !is_space(*token.end))
        token.end++;
    text->at = token.end;
    return token;
}

/* A label's value may hold braces, spaces and escaped quotes. */
static bool take_labels(struct text *text)
{
    for (bool is_quoted = false; text->at < text->end;) {
        char c = *text->at++;

        if (c == '}' && !is_quoted)
            return true;
        text->at += c == '\\' && is_quoted && text->at < text->end;
        is_quoted ^= c == '"';
    }
    return false;
}

static bool parse_line(struct text text, struct line *line)
{
    const char *start = text.at;

    while (text.at < text.end && (is_letter(*text.at) || *text.at == '_' || *text.at == ':' ||
                                  (text.at > start && (is_digit(*text.at) || *text.at == '.'))))
        text.at++;
    *line = (struct line){.name = {start, text.at}, .value = NAN, .time = NAN};
    if ((text_first(text) == '{' && !take_labels(&text)) || text.at == start ||
        !is_space(text_first(text)))
        return false;
    line->series = (struct text){start, text.at};

    struct text value = take_token(&text), time = take_token(&text);

    if (!number_parse(value, &line->value) && !text_is_one_of(value, "nan|inf|+inf|-inf"))
        return false;
    if (text_length(time) == 0 || text_first(time) == '#') /* an exemplar follows */
        return true;
    text = text_trim(text);
    return number_parse(time, &line->time) && (text.at == text.end || *text.at == '#');
}

/* Without its comments, it is told from a table by its labels or by an epoch. */
bool open_metrics_detect(struct text text)
{
    bool is_declared = false;
    struct text first;
    struct line line;

    for (text = text_trim(text); text_first(first = text_take_line(&text)) == '#';
         text = text_trim(text))
        is_declared |= text_skip(&first, "# TYPE ") || text_skip(&first, "# HELP ");
    return parse_line(first, &line) &&
           (is_declared || line.series.end > line.name.end ||
            (!isnan(line.time) && time_like_token(first).end == text_trim(first).end &&
             text_length(time_like_token(first)) > 0));
}

static bool ends_with(struct text text, const char *suffix)
{
    size_t length = strlen(suffix);

    return text_length(text) > length && memcmp(text.end - length, suffix, length) == 0;
}

static bool add_line(struct task *task, const struct line *line, struct sample sample,
                     bool is_counter, struct recording *recording)
{
    enum timeline timeline = isnan(line->time) ? UNTIMED : DATED;
    struct series *series = recording_find(task, recording, line->series);

    if (!series)
        return false;
    if ((recording->sample_count > 0 && recording->timeline != timeline) ||
        (timeline == DATED && !timestamp_from_epoch(line->time, &sample.time)))
        return task_fail(
            task, FAULT_INVALID_TRACE, ON_LINE(sample.line),
            "line %u has no time like the other lines: give every sample an epoch, or none",
            (unsigned)sample.line);
    if (timeline == UNTIMED)
        sample.time = (int64_t)series_length(series) * UNTIMED_SPACING;
    recording->timeline = timeline;
    series->is_counter = is_counter;
    sample.value = line->value;
    return recording_append(task, recording, series, sample);
}

bool open_metrics_read(struct task *task, struct text text, struct trace_options *options,
                       struct recording *recording)
{
    struct text counted = text_of(""); /* the family of the last TYPE line, if it only ever rises */

    if (!encoding_repair(task, &text))
        return false;
    for (struct sample sample = {.line = 1}; text.at < text.end; sample.line++) {
        struct text content = text_trim(text_take_line(&text));
        struct line line;

        if (text_skip(&content, "# TYPE ")) {
            counted = take_token(&content);
            counted =
                text_is_one_of(take_token(&content), "counter|histogram") ? counted : text_of("");
            continue;
        }
        if (text_length(content) == 0 || *content.at == '#')
            continue;
        if (!parse_line(content, &line))
            return task_fail(task, FAULT_INVALID_TRACE, ON_LINE(sample.line),
                             "line %u is not a metric: write it like name{label=\"a\"} 5 "
                             "1778752800, or remove it",
                             (unsigned)sample.line);

        bool is_counter = text_length(counted) > 0 &&
                          text_length(line.name) >= text_length(counted) &&
                          memcmp(line.name.at, counted.at, text_length(counted)) == 0;

        /* A counter's _created is when it started, and not a load. */
        if (!(is_counter && ends_with(line.name, "_created") && !text_equals(line.name, counted)) &&
            !add_line(task, &line, sample, is_counter, recording))
            return false;
    }
    return recording_apply_column_options(task, recording, options, "OpenMetrics text");
}
