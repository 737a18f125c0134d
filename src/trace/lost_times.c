#include "trace/lost_times.h"

#include "base/minmax.h"

/* A title may hold the two ends of a period, so it takes more times than that. */
enum { SEARCHED_BYTES = 1 << 16, TIMES_TO_NOTICE = 3, LONGEST_INSTANT_MS = 1000 };

/* Epochs from 2011 to 2033 start with these digits. */
#define EARLIEST_EPOCH 1.3e9

static bool fits(struct text text, const char *pattern)
{
    for (; *pattern; pattern++, text.at++)
        if (*pattern == '9' ? !is_digit(text_first(text)) : text_first(text) != *pattern)
            return false;
    return true;
}

static bool starts_like_time(struct text text, size_t digits)
{
    static const char *const patterns[] = {"9999-99-99", "9999/99/99", "99.99.9999", "99/99/9999",
                                           "99:99",      "9:99",       NULL};

    if (digits >= 10)
        return digits % 3 == 1 && digits <= 19 && text.at[0] == '1' && text.at[1] >= '3';
    for (const char *const *pattern = patterns; digits <= 4 && *pattern; pattern++)
        if (fits(text, *pattern))
            return true;
    return false;
}

struct text time_like_token(struct text text)
{
    for (const char *at = text.at; at < text.end; at++) {
        struct text token = {.at = at, .end = at};

        if (!is_digit(*at))
            continue;
        while (token.end < text.end && is_digit(*token.end))
            token.end++;
        if ((at == text.at || at[-1] != '.') &&
            starts_like_time((struct text){.at = at, .end = text.end}, text_length(token))) {
            while (token.end < text.end && *token.end &&
                   (is_digit(*token.end) || strchr("-/:T", *token.end)))
                token.end++;
            return token;
        }
        at = token.end - 1;
    }
    return (struct text){.at = text.end, .end = text.end};
}

/* A load as large as an epoch would be taken for one, so such a recording is left alone. */
static bool may_have_lost_times(const struct recording *recording)
{
    int64_t earliest = INT64_MAX, latest = INT64_MIN;
    bool is_timed = recording->timeline != UNTIMED;

    for (size_t s = 0; s < recording->series_count; s++) {
        const struct series *series = &recording->series[s];

        for (size_t i = 0;
             i < min_size(series_length(series), is_timed ? SIZE_MAX : SEARCHED_BYTES); i++) {
            struct sample sample = series_samples(series)[i];

            earliest = min_i64(earliest, sample.time);
            latest = max_i64(latest, sample.time);
            if (is_timed ? latest - earliest > LONGEST_INSTANT_MS : sample.value >= EARLIEST_EPOCH)
                return false;
        }
    }
    return recording->sample_count > (is_timed ? recording->series_count : 1);
}

void lost_times_warn(struct task *task, struct text file, const struct trace_options *options,
                     const struct recording *recording)
{
    struct text seen[TIMES_TO_NOTICE];
    size_t count = 0;

    if ((options->time_column && strcmp(options->time_column, "none") == 0) ||
        !may_have_lost_times(recording))
        return;
    file.end = file.at + min_size(text_length(file), SEARCHED_BYTES);
    while (count < TIMES_TO_NOTICE && file.at < file.end) {
        struct text token = time_like_token(file);
        size_t same = 0;

        while (same < count && !text_equals(seen[same], token))
            same++;
        if (same == count && text_length(token) > 0)
            seen[count++] = token;
        file.at = token.end;
    }
    if (count == TIMES_TO_NOTICE)
        task_warn(
            task, "times_unused", 1,
            arena_printf(&task->arena,
                         "the file seems to hold times, such as '%.*s' and '%.*s', but %s: "
                         "give each sample its time in a column, and name that in time_column",
                         PRINT_TEXT(seen[1]), PRINT_TEXT(seen[2]),
                         recording->timeline == UNTIMED
                             ? "its samples were taken in order"
                             : "all of its samples were read as one moment"));
}
