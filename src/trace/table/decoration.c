#include "trace/table/decoration.h"

#include "base/buffer.h"
#include "base/minmax.h"
#include "trace/lost_times.h"
#include "trace/table/cell.h"

enum {
    SEARCHED_FOR_BOXES = 4096,
    SEARCHED_FOR_DATES = 1 << 18,
    LINES_ABOVE_FIRST_DATE = 4,
    LONGEST_DATE_LINE = 80
};

/* "# note" is a comment, as are InfluxDB's annotations and a W3C log's preamble. "#N/A" is not. */
static bool is_comment(struct text line)
{
    static const char *const starts[] = {
        "# ", "##", "```", "#datatype", "#group", "#default", "#Software:", "#Version:", "#Date:"};

    for (size_t i = 0; i < ARRAY_LENGTH(starts); i++)
        if (text_skip(&line, starts[i]))
            return true;
    return false;
}

static bool is_border(struct text line)
{
    for (const char *at = line.at; at < line.end; at++)
        if (!*at || !strchr("-=+|: \t", *at))
            return false;
    return memmem(line.at, text_length(line), "---", 3) ||
           memmem(line.at, text_length(line), "===", 3);
}

/* "(6 rows)", "6 rows in set (0.01 sec)" and "Time: 1.2 ms". A load may be written as "6 rows". */
static bool is_footer(struct text line)
{
    while (text_skip(&line, "| ") || text_skip(&line, " "))
        continue;
    if (text_skip(&line, "Time: ") || text_skip(&line, "Elapsed: "))
        return line.end[-1] == 's' || line.end[-1] == ')' || line.end[-1] == '.';

    bool is_bracketed = text_skip(&line, "(");

    if (!is_digit(text_first(line)))
        return false;
    while (is_digit(text_first(line)))
        line.at++;
    if (!text_skip(&line, " row"))
        return false;
    text_skip(&line, "s");
    return is_bracketed || text_first(line) == ' ';
}

/* "mysql>" and "shop=#", with nothing typed after them. */
static bool is_prompt(struct text line)
{
    text_take_word(&line);
    return text_is_one_of(line, ">|=>|=#");
}

bool decoration_is_line(struct text line)
{
    if (is_digit(text_first(line)))
        return is_footer(line);
    return is_comment(line) || is_border(line) || is_footer(line) || is_prompt(line);
}

/* The box-drawing characters are U+2500 to U+257F. */
static bool starts_with_box(struct text text)
{
    return text_length(text) >= 3 && text.at[0] == '\xe2' &&
           (text.at[1] == '\x94' || text.at[1] == '\x95');
}

/* ClickHouse writes its heading into the top border. */
static void redraw_line(struct text line, struct buffer *out)
{
    bool has_words = false;

    for (const char *at = line.at; at < line.end; at++)
        has_words |= is_letter(*at) || is_digit(*at);
    while (line.at < line.end) {
        if (text_skip(&line, "\u2500") || text_skip(&line, "\u2501") ||
            text_skip(&line, "\u2550")) {
            buffer_add(out, has_words ? " " : "-");
        } else if (starts_with_box(line)) {
            buffer_add(out, "|");
            line.at += 3;
        } else {
            buffer_append(out, line.at++, 1);
        }
    }
    buffer_add(out, "\n");
}

bool decoration_redraw(struct task *task, struct text *text)
{
    struct buffer out = {.arena = &task->arena};

    if (!memmem(text->at, min_size(text_length(*text), SEARCHED_FOR_BOXES), "\u2502", 3))
        return true;
    for (struct text rest = *text; rest.at < rest.end;)
        redraw_line(text_take_line(&rest), &out);
    *text = buffer_contents(&out);
    return task_ok(task);
}

struct text decoration_date_of(struct text line)
{
    while (line.at < line.end && *line.at && strchr("-=#* \t", *line.at))
        line.at++;
    while (line.at < line.end && line.end[-1] && strchr("-=#*: \t", line.end[-1]))
        line.end--;
    if (text_length(line) > LONGEST_DATE_LINE)
        return text_of("");

    bool is_epoch = text_length(line) >= 10 && text_equals(time_like_token(line), line) &&
                    cell_classify(line) == CELL_NUMBER;

    return is_epoch || cell_classify(line) == CELL_TIME ? line : text_of("");
}

/*
 * It takes two dates with rows under them. Rows that have times of their own need none, and a lone
 * number under an epoch may be one more of a column of large numbers.
 */
bool decoration_dates_rows(struct text text)
{
    struct text date = text_of("");
    size_t dated_blocks = 0, lines = 0;

    text.end = text.at + min_size(text_length(text), SEARCHED_FOR_DATES);
    for (bool is_fresh = false; text.at < text.end && dated_blocks < 2;) {
        struct text line = text_trim(text_take_line(&text)), found = decoration_date_of(line);

        if (text_length(found) > 0) {
            if (is_fresh && dated_blocks == 0 && ++lines > LINES_ABOVE_FIRST_DATE)
                return false;
            date = found;
            is_fresh = true;
        } else if (text_length(date) == 0) {
            if (text_length(line) > 0 && ++lines > LINES_ABOVE_FIRST_DATE)
                return false;
        } else if (text_length(line) > 0 && !decoration_is_line(line)) {
            if (text_length(time_like_token(line)) > 0 ||
                (cell_classify(date) == CELL_NUMBER && cell_classify(line) != CELL_TEXT))
                return false;
            dated_blocks += is_fresh;
            is_fresh = false;
        }
    }
    return dated_blocks == 2;
}
