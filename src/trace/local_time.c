#include "trace/local_time.h"

bool local_time_take(struct task *task, const struct zone *zone, struct written_time written,
                     struct sample *sample)
{
    int64_t moments[2];

    sample->time = written.ms;
    sample->local = !written.has_offset && !written.zone_name.at;
    if (!written.zone_name.at)
        return true;
    for (size_t i = zone_moments(zone, written.ms, moments); i-- > 0;) {
        sample->time = moments[i];
        if (text_equals(text_of(zone_period_at(zone, moments[i])->abbreviation), written.zone_name))
            return true;
    }
    return task_fail(task, FAULT_INVALID_TRACE, FIELD_ON_LINE("timezone", sample->line),
                     "a time is in %.*s, %s: set timezone to its zone, such as America/Chicago",
                     PRINT_TEXT(written.zone_name),
                     zone ? "which timezone was not on then" : "which may name several zones");
}

/*
 * `samples` are a run that fell in the repeated hour. The clocks went back where the times jump
 * furthest against the file's direction. If they never do, the file has been sorted by local time
 * or has one sample an hour, and then the second of two equal times is in the second half.
 */
static void resolve_repeated_hour(const struct zone *zone, struct sample *samples, size_t count,
                                  bool newest_first)
{
    int64_t largest_jump = 0, moments[2];
    size_t turn = count, pairs = 0;

    for (size_t i = 1; i < count; i++) {
        int64_t jump = (samples[i - 1].time - samples[i].time) * (newest_first ? -1 : 1);

        pairs += jump == 0 && i % 2 == 1;
        turn = jump > largest_jump ? i : turn;
        largest_jump = jump > largest_jump ? jump : largest_jump;
    }
    for (size_t i = 0; i < count; i++) {
        bool after_turn = turn == count && 2 * pairs == count ? i % 2 == 1 : i >= turn;

        if (zone_moments(zone, samples[i].time, moments) == 2)
            samples[i].time = moments[after_turn != newest_first];
        samples[i].local = false;
    }
}

static bool resolve_series(struct task *task, const struct zone *zone,
                           const struct recording *recording, struct series *series)
{
    struct sample *samples = series_samples(series);
    size_t length = series_length(series), run = 0;
    bool newest_first = samples[0].time - samples[length - 1].time > DAY_MS / 24;

    for (size_t i = 0; i <= length; i++) {
        int64_t moments[2] = {i < length ? samples[i].time : 0};
        size_t count =
            i < length && samples[i].local ? zone_moments(zone, samples[i].time, moments) : 1;

        if (run > 0 && count != 2)
            resolve_repeated_hour(zone, samples + i - run, run, newest_first);
        run = count == 2 ? run + 1 : 0;
        if (count == 0 && !isnan(samples[i].value))
            return task_fail(task, FAULT_INVALID_TRACE, FIELD_ON_LINE("timezone", samples[i].line),
                             "the clocks in %s skipped the local time %s: check timezone",
                             zone->name, recording_describe(task, recording, samples[i]));
        if (count == 0)
            moments[0] = zone_first_moment(zone, samples[i].time);
        if (i < length && count < 2)
            samples[i] = (struct sample){
                .time = moments[0], .value = samples[i].value, .line = samples[i].line};
    }
    return task_poll(task);
}

bool local_times_resolve(struct task *task, const struct zone *zone, struct recording *recording)
{
    for (size_t i = 0; zone && recording->timeline == DATED && i < recording->series_count; i++)
        if (series_length(&recording->series[i]) > 0 &&
            !resolve_series(task, zone, recording, &recording->series[i]))
            return false;
    return true;
}
