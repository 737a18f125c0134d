/* Whatever is read from one short text: numbers, times, cells, paths, headers and flags. */
#include <math.h>

#include "base/epoch.h"
#include "base/units.h"
#include "cli/command_line.h"
#include "fuzz.h"
#include "server/http/headers.h"
#include "server/options.h"
#include "server/routes/routes.h"
#include "server/token.h"
#include "trace/table/cell.h"

static void check_number(struct text text, const char *string)
{
    char written[NUMBER_SIZE + 1];
    double value;

    if (!number_parse(text, &value))
        return;
    *number_write(written, value) = '\0';
    fuzz_require(value == strtod(string, NULL) && value == strtod(written, NULL));
}

static void check_time(struct text text, enum date_order order)
{
    char written[TIMESTAMP_SIZE];
    int64_t ms, again;

    if (!timestamp_parse(text, order, &ms))
        return;
    timestamp_write(written, ms);
    fuzz_require(timestamp_parse(text_of(written), order, &again) && again == ms);
}

/* The shortcut for whole seconds must agree with the general reader. */
static void check_epoch(struct text text)
{
    int64_t ms = 0, expected = 0;
    double number;
    const char *end = number_scan(text.at, text.end, &number);

    end = end && timestamp_from_epoch(number, &expected) ? end : NULL;
    fuzz_require(timestamp_scan_epoch(text, &ms) == end && ms == expected);
}

static void check_flags(struct task *task, char *string)
{
    char *words[32] = {0};
    struct server_options options;
    struct command_line line;

    for (size_t i = 0; string && i + 1 < ARRAY_LENGTH(words); i++)
        words[i] = strsep(&string, " ");

    bool read = command_line_parse(task, server_option_table, words, &line);
    for (size_t i = 0; read && i < line.count; i++)
        read = setting_parse(task, settings_find(task, server_option_table, line.arguments[i].name),
                             line.arguments[i].value, &options);
    fuzz_require(read == (task->fault.code == FAULT_NONE));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct task task = {0};
    struct text text = fuzz_text(data, size);
    char *string = (char *)arena_copy(&task.arena, text.at, size);

    check_number(text, string);
    check_epoch(text);

    double value;
    fuzz_require(!parse_duration(text, &value) || !isnan(value));
    fuzz_require(!parse_share(text, &value) || isfinite(value));
    check_time(text, DAY_FIRST);
    check_time(text, MONTH_FIRST);
    fuzz_require(cell_classify(text_trim(text)) < CELL_KINDS);
    fuzz_require(route_find(target_path(string), &(struct text){0})->path != NULL);
    fuzz_require(!accept_lookup(text_of(string), "text/csv").named ||
                 strcasestr(string, "text/csv"));
    fuzz_require(!is_safe_request_id(text_of(string)) || !strpbrk(string, "\r\n\""));
    fuzz_require(!token_matches("secret", string) || strstr(string, "secret"));
    check_flags(&task, string);
    arena_clear(&task.arena, NULL);
    return 0;
}
