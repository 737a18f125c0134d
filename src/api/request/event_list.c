#include "api/request/event_list.h"

#include <math.h>
#include <stdlib.h>

#include <rightsize/problem.h>
#include "api/request/records.h"
#include "trace/local_time.h"

enum { MAX_EVENTS = 200, DATE_LENGTH = 10, CLOCK_START = 11, LOCAL_TIME_LENGTH = 19 };

/* An event as it was written. */
struct fields {
    const char *name, *start, *end, *days;
    double load_factor, min_servers, max_servers;
    bool ignore;
};

#define FIELD(...) SETTING(struct fields, __VA_ARGS__)

static const struct setting field_table[] = {
    FIELD(name, TEXT, .help = "For reasons and messages"),
    FIELD(start, TEXT, .help = "A date, a time, or with days a time of day"),
    FIELD(end, TEXT, .help = "The same"),
    FIELD(days, TEXT, .group = FIELD_OF_WORDS),
    FIELD(load_factor, SHARE, BETWEEN(0, MAX_LOAD_FACTOR)),
    FIELD(min_servers, NUMBER, WHOLE_BETWEEN(0, RS_MAX_SERVERS)),
    FIELD(max_servers, NUMBER, WHOLE_BETWEEN(0, RS_MAX_SERVERS)),
    FIELD(ignore, SWITCH, .help = "Learn nothing from this time"),
    {0},
};

static const struct fields no_fields = {
    .load_factor = NAN, .min_servers = NAN, .max_servers = INFINITY};

static const struct record_kind event_kind = {.parameter = "events",
                                              .noun = "event",
                                              .fields = field_table,
                                              .blank = &no_fields,
                                              .size = sizeof no_fields,
                                              .most = MAX_EVENTS};

#define refuse(task, ...) task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD("events"), __VA_ARGS__)

static int day_named(struct text word)
{
    static const char *const names[DAYS_A_WEEK] = {
        "mon|monday", "tue|tues|tuesday", "wed|wednesday", "thu|thur|thurs|thursday",
        "fri|friday", "sat|saturday",     "sun|sunday"};

    for (int day = 0; day < DAYS_A_WEEK; day++)
        if (text_is_one_of(word, names[day]))
            return day;
    return -1;
}

/* Reads "sat, sun" and "mon-fri". Returns 0 for anything else. */
static unsigned parse_days(struct text text)
{
    unsigned days = 0;

    if (text_is_one_of(text_trim(text), "daily"))
        return EVERY_DAY;
    while (text.at < text.end) {
        if (strchr(" ,;/|+[]\"'", *text.at)) {
            text.at++;
            continue;
        }

        int day = day_named(text_take_word(&text)), last = day;

        text = text_trim(text);
        if (text_skip(&text, "-") || text_skip(&text, "\u2013")) {
            text = text_trim(text);
            last = day_named(text_take_word(&text));
        }
        if (day < 0 || last < 0)
            return 0;
        for (days |= 1U << last; day != last; day = (day + 1) % DAYS_A_WEEK)
            days |= 1U << day;
    }
    return days;
}

static const char *write_time(struct arena *arena, int64_t ms, size_t first, size_t end)
{
    char text[TIMESTAMP_SIZE];

    timestamp_write(text, ms);
    return arena_copy(arena, text + first, end - first);
}

static bool read_time_of_day(struct task *task, const char *text, int64_t *ms, const char **plain)
{
    if (text && timestamp_parse(text_trim(text_of(text)), DAY_FIRST, ms) != TIME_OF_DAY)
        return refuse(task, "with days, start and end are times of day: write '%.60s' like 09:00",
                      text);
    *plain = write_time(&task->arena, *ms, CLOCK_START, LOCAL_TIME_LENGTH);
    return true;
}

static bool read_weekly(struct task *task, const struct fields *fields, struct event *event)
{
    struct period *period = &event->period;

    event->days = parse_days(text_of(fields->days));
    if (event->days == 0)
        return refuse(task, "days is '%.*s': name them like sat, sun or like mon-fri",
                      PRINT_TEXT(text_trim(text_of(fields->days))));
    if (!read_time_of_day(task, fields->start, &period->start, &event->start_text) ||
        !read_time_of_day(task, fields->end, &period->end, &event->end_text))
        return false;
    if (period->start == DAY_MS)
        return refuse(task, "start is 24:00: write 00:00, and name the day after");
    if (period->end <= period->start)
        period->end += DAY_MS;
    return true;
}

static bool has_clock(const char *text)
{
    struct written_time time;

    return strchr(text, ':') || (timestamp_read(text_trim(text_of(text)), DAY_FIRST, &time) &&
                                 floor_mod(time.ms, DAY_MS) != 0);
}

struct date_reader {
    struct task *task;
    const struct zone *zone;
    enum date_order order;
};

/* A date alone stands for its midnight plus `into_day`. */
static bool read_moment(const struct date_reader *reader, const char *text, int64_t into_day,
                        int64_t *ms, const char **plain)
{
    struct task *task = reader->task;
    struct written_time written;
    struct sample sample = {0};
    enum timestamp_form form = timestamp_read(text_trim(text_of(text)), reader->order, &written);

    if (form == TIME_OF_DAY)
        return refuse(task, "'%.60s' has no date: add one, or add days to repeat it each week",
                      text);
    if (form == NOT_A_TIMESTAMP || written.lacks_year)
        return refuse(task, "'%.60s' is not a date: write it like 2026-05-08 or 2026-05-08 09:00",
                      text);
    if (!local_time_take(task, reader->zone, written, &sample))
        return false;
    *plain = write_time(&task->arena, sample.time, 0,
                        has_clock(text) || !sample.local ? LOCAL_TIME_LENGTH : DATE_LENGTH);
    *ms = sample.time + (has_clock(text) ? 0 : into_day);
    if (sample.local)
        *ms = zone_first_moment(reader->zone, *ms);
    else
        *plain =
            arena_printf(&task->arena, "%sZ", write_time(&task->arena, *ms, 0, LOCAL_TIME_LENGTH));
    return true;
}

static bool read_dated(const struct date_reader *reader, const struct fields *fields,
                       struct event *event)
{
    struct period *period = &event->period;

    if (!fields->start || (!fields->end && has_clock(fields->start)))
        return refuse(reader->task, "it needs %s",
                      fields->start ? "an end, or a date alone for a whole day"
                                    : "a start, or days to repeat on");
    if (!read_moment(reader, fields->start, 0, &period->start, &event->start_text) ||
        !read_moment(reader, fields->end ? fields->end : fields->start, DAY_MS, &period->end,
                     &event->end_text))
        return false;
    return period->end > period->start ||
           refuse(reader->task,
                  "it ends at %s, which is not after its start: change one, or write dates with "
                  "no time for whole days",
                  event->end_text);
}

static bool read_event(const struct date_reader *reader, const struct fields *fields, size_t index,
                       struct event *event)
{
    struct task *task = reader->task;

    *event = (struct event){
        .name = fields->name ? fields->name : arena_printf(&task->arena, "event %zu", index + 1),
        .load_factor = fields->load_factor,
        .min_servers = fmax(fields->min_servers, 0),
        .max_servers = fields->max_servers,
        .ignore = fields->ignore};
    if (!(fields->days ? read_weekly(task, fields, event) : read_dated(reader, fields, event)))
        return false;
    if (event->min_servers > event->max_servers)
        return refuse(task, "its min_servers is above its max_servers: change one");
    return !isnan(fields->load_factor) || !isnan(fields->min_servers) ||
           isfinite(fields->max_servers) || fields->ignore ||
           refuse(task, "it changes nothing: give load_factor, min_servers, max_servers or ignore");
}

/* Events may be any time apart, so only a date such as 25/12/2026 can settle the order. */
static bool settle_date_order(struct date_reader *reader, const struct fields *all, size_t count)
{
    const char *doubtful = NULL;
    struct written_time time;

    for (size_t i = 0; reader->order == DATE_ORDER_UNKNOWN && i < 2 * count; i++) {
        const char *date = i % 2 == 0 ? all[i / 2].start : all[i / 2].end;
        struct text text = text_trim(text_of(date ? date : ""));
        enum timestamp_form day_first = timestamp_read(text, DAY_FIRST, &time);
        enum timestamp_form month_first = timestamp_read(text, MONTH_FIRST, &time);

        if (day_first == TIMESTAMP_BY_ORDER && month_first == TIMESTAMP_BY_ORDER)
            doubtful = date;
        else if (day_first == TIMESTAMP_BY_ORDER)
            reader->order = DAY_FIRST;
        else if (day_first == NOT_A_TIMESTAMP && month_first == TIMESTAMP_BY_ORDER)
            reader->order = MONTH_FIRST;
    }
    if (!doubtful || reader->order != DATE_ORDER_UNKNOWN)
        return true;
    fault_add_choice(&reader->task->fault, "day_first");
    fault_add_choice(&reader->task->fault, "month_first");
    return task_fail(
        reader->task, FAULT_AMBIGUOUS_TRACE, IN_FIELD("events.date_order"),
        "in events, '%.60s' could have the day or the month first: set events.date_order to "
        "day_first or month_first",
        doubtful);
}

static int64_t place_of(const struct event *event)
{
    return event->days != 0 ? INT64_MIN : event->period.start;
}

bool event_list_read(struct task *task, const struct input *input, struct events *events)
{
    const struct parameters *given = &input->parameters;
    struct date_reader reader = {.task = task, .zone = input->zone};
    struct record_list list;

    *events = (struct events){.zone = input->zone};
    if (!parameters_has(given, events))
        return true;
    if (!record_list_read(task, &event_kind, given->events, input, &list))
        return false;
    reader.order = list.date_order;

    const struct fields *fields = list.all;
    struct event *all = arena_alloc(&task->arena, list.count, sizeof *all), event;

    if (!all || !settle_date_order(&reader, fields, list.count))
        return false;
    for (events->all = all; events->count < list.count; events->count++) {
        size_t place = events->count;

        if (!read_event(&reader, &fields[place], place, &event))
            return record_list_blame(task, &event_kind, place, fields[place].name);
        for (; place > 0 && place_of(&all[place - 1]) > place_of(&event); place--)
            all[place] = all[place - 1];
        all[place] = event;
    }
    return task_ok(task);
}
