#include "prometheus/promql.h"

#include "base/units.h"

#define SUMMING_FUNCTIONS "rate|irate|increase|delta|sum_over_time|count_over_time"

static bool is_in_name(char c)
{
    return is_letter(c) || is_digit(c) || c == '_' || c == ':';
}

/* Moves past a string or a comment, or else past one character. */
static const char *skip_token(const char *at)
{
    char quote = *at++;

    if (quote == '#')
        return strchrnul(at, '\n');
    if (quote != '"' && quote != '\'' && quote != '`')
        return at;
    while (*at && *at != quote)
        at += *at == '\\' && quote != '`' && at[1] ? 2 : 1;
    return *at ? at + 1 : at;
}

static const char *skip_space(const char *at)
{
    while (is_space(*at))
        at++;
    return at;
}

/* `at` is just inside a function's bracket. Its argument ends with the window, as `[2m]`. */
static struct promql_window read_argument(const char *at)
{
    struct promql_window window = {.selector = {.at = at, .end = at}};
    bool is_selector = true;
    int depth = 0;

    for (; *at && (depth > 0 || (*at != '[' && *at != ')')); at = skip_token(at)) {
        is_selector &= *at != '(';
        depth += (*at == '(') - (*at == ')');
    }

    const char *end = *at == '[' ? at + strcspn(at, ":]") : NULL;
    if (!end ||
        !parse_duration(text_trim((struct text){.at = at + 1, .end = end}), &window.seconds))
        return (struct promql_window){0};
    if (is_selector && *end == ']' && *skip_space(end + 1) == ')')
        window.selector.end = end + 1;
    return window;
}

static struct promql_window read_rule_name(struct text name)
{
    const char *colon = memrchr(name.at, ':', text_length(name));
    const char *rate = colon ? memmem(colon, (size_t)(name.end - colon), "rate", 4) : NULL;
    struct text rest = {.at = rate ? rate + 4 : name.end, .end = name.end},
                duration = text_take(&rest, '_');
    struct promql_window window = {0};

    if (text_length(duration) == 0 || !is_letter(duration.end[-1]) ||
        !parse_duration(duration, &window.seconds))
        window.seconds = 0;
    return window;
}

struct promql_window promql_window(const char *query)
{
    struct promql_window longest = {0};

    for (const char *at = query; *at;) {
        struct text name = {.at = at, .end = at};

        while (is_in_name(*name.end))
            name.end++;
        at = name.end > at ? skip_space(name.end) : skip_token(at);
        if (text_length(name) == 0)
            continue;

        struct promql_window window = *at == '(' && text_is_one_of(name, SUMMING_FUNCTIONS)
                                          ? read_argument(at + 1)
                                          : read_rule_name(name);
        longest = window.seconds > longest.seconds ? window : longest;
    }
    return longest;
}
