#include "events/events.h"

#include <math.h>

#include "base/minmax.h"

/* Dividing by a smaller factor would blow the load's noise up, so such a time is ignored. */
#define LEAST_FACTOR_TO_DIVIDE_BY 0.1

const char *const day_names[DAYS_A_WEEK] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"};

static const struct effect no_effect = {.load_factor = 1, .max_servers = INFINITY};

struct events events_weekly(struct events events)
{
    while (events.count > 0 && events.all[events.count - 1].days == 0)
        events.count--;
    return events;
}

struct events events_dated(struct events events)
{
    for (; events.count > 0 && events.all->days != 0; events.count--)
        events.all++;
    return events;
}

struct period event_period_after(const struct event *event, const struct zone *zone, int64_t time)
{
    if (event->days == 0)
        return event->period.end > time ? event->period : (struct period){INT64_MAX, INT64_MAX};

    /* Yesterday's period may run past midnight. */
    for (int64_t day = floor_divide(zone_local_time(zone, time), DAY_MS) - 1;; day++) {
        if (!(event->days >> weekday_of(day) & 1))
            continue;

        struct period period = {.start =
                                    zone_first_moment(zone, day * DAY_MS + event->period.start),
                                .end = zone_first_moment(zone, day * DAY_MS + event->period.end)};

        if (period.end > max_i64(time, period.start))
            return period;
    }
}

const struct event *events_next(struct events events, int64_t time,
                                bool (*is_wanted)(const struct event *))
{
    const struct event *next = NULL;
    int64_t earliest = INT64_MAX;

    for (size_t i = 0; i < events.count; i++) {
        int64_t start = event_period_after(&events.all[i], events.zone, time).start;

        if (start < earliest && is_wanted(&events.all[i])) {
            earliest = start;
            next = &events.all[i];
        }
    }
    return next;
}

static void tighten(struct effect *effect, const struct effect *other)
{
    effect->min_servers = max_f64(effect->min_servers, other->min_servers);
    effect->max_servers = min_f64(effect->max_servers, other->max_servers);
    effect->has_factor |= other->has_factor;
    effect->teaches_nothing |= other->teaches_nothing;
}

/* The effect at a moment. It stays the same until `until`. */
static struct effect effect_at(struct events events, int64_t time, int64_t *until)
{
    struct effect effect = no_effect;

    *until = INT64_MAX;
    for (size_t i = 0; i < events.count; i++) {
        const struct event *event = &events.all[i];
        struct period period = event_period_after(event, events.zone, time);

        *until = min_i64(*until, period.start > time ? period.start : period.end);
        if (period.start > time)
            continue;
        tighten(&effect, &(struct effect){.min_servers = event->min_servers,
                                          .max_servers = event->max_servers,
                                          .has_factor = event_has_factor(event),
                                          .teaches_nothing = event->ignore});
        if (event_has_factor(event))
            effect.load_factor = min_f64(effect.load_factor * event->load_factor, MAX_LOAD_FACTOR);
    }
    effect.teaches_nothing |= effect.load_factor < LEAST_FACTOR_TO_DIVIDE_BY;
    return effect;
}

struct effect events_during(struct events events, struct period period)
{
    int64_t time;
    struct effect effect = effect_at(events, period.start, &time);

    while (time < period.end) {
        struct effect later = effect_at(events, time, &time);

        tighten(&effect, &later);
        effect.load_factor = max_f64(effect.load_factor, later.load_factor);
    }
    return effect;
}

bool events_lay_out(struct task *task, struct events events, int64_t start, double step_seconds,
                    size_t count, struct event_steps *steps)
{
    double *block = arena_alloc_block(&task->arena, count, 3 * sizeof(double) + sizeof(bool));
    struct effect effect = no_effect;
    int64_t until = INT64_MIN;

    if (!block)
        return false;
    *steps = (struct event_steps){.load_factors = block,
                                  .min_servers = block + count,
                                  .max_servers = block + 2 * count,
                                  .teaches_nothing = (bool *)(block + 3 * count)};
    for (size_t step = 0; step < count; step++) {
        int64_t end = timestamp_of_step(start, step_seconds, step + 1);

        if (end > until) {
            struct period period = {timestamp_of_step(start, step_seconds, step), end};

            effect = effect_at(events, period.start, &until);
            if (end > until)
                effect = events_during(events, period);
            if (!task_poll(task))
                return false;
        }
        steps->load_factors[step] = effect.load_factor;
        steps->min_servers[step] = effect.min_servers;
        steps->max_servers[step] = max_f64(effect.max_servers, effect.min_servers);
        steps->teaches_nothing[step] = effect.teaches_nothing;
    }
    return true;
}

void event_steps_free(struct task *task, struct event_steps *steps)
{
    arena_free(&task->arena, steps->load_factors);
}
