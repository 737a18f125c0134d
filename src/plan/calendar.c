#include "plan/calendar.h"

#include <stdlib.h>

const double slot_part_shares[SLOT_PARTS] = {1.0 / 32, 1.0 / 32, 1.0 / 16, 0.125, 0.25, 0.25, 0.25};

enum { SHORTEST_SLOT_MS = 30 * MINUTE_MS, FEW_VALUES = 64 };

static int64_t slot_at(const struct calendar *calendar, int64_t time)
{
    return floor_divide(zone_local_time(calendar->history.zone, time) - calendar->phase_ms,
                        calendar->slot_ms);
}

static int64_t step_ms_of(const struct history *history)
{
    return llround(history->step_seconds * 1000);
}

/*
 * A clock change moves long steps across the edges of slots, and their start then says little about
 * where most of them lies. So a long step is placed by its middle.
 */
static int64_t placing_offset(const struct history *history)
{
    return step_ms_of(history) > SHORTEST_SLOT_MS ? step_ms_of(history) / 2 : 0;
}

int64_t calendar_slot_of_step(const struct calendar *calendar, int64_t start)
{
    return slot_at(calendar, start + placing_offset(&calendar->history));
}

int minute_of_week(int64_t local)
{
    return weekday_of(floor_divide(local, DAY_MS)) * MINUTES_A_DAY +
           (int)(floor_mod(local, DAY_MS) / MINUTE_MS);
}

int calendar_minute_of(const struct calendar *calendar, int64_t slot)
{
    return minute_of_week(slot * calendar->slot_ms + calendar->phase_ms);
}

static int highest_first(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;

    return (first < second) - (first > second);
}

static void rank(double *values, size_t count)
{
    if (count > FEW_VALUES) {
        qsort(values, count, sizeof *values, highest_first);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        double value = values[i];
        size_t place = i;

        for (; place > 0 && values[place - 1] < value; place--)
            values[place] = values[place - 1];
        values[place] = value;
    }
}

static struct slot summarise(const rs_problem *problem, const struct event_steps *events,
                             size_t first, size_t count, double *scratch)
{
    struct slot slot = {.weight = 1};
    double from = 0;

    for (size_t i = 0; i < count; i++) {
        double work = problem->load[first + i] / problem->server_capacity;

        if (events && events->teaches_nothing[first + i])
            slot.weight = 0;
        else if (events)
            work /= events->load_factors[first + i];
        scratch[i] = min_f64(work, RS_MAX_SERVERS);
        slot.price += rs_value_at(problem->price, first + i) / (double)count;
    }
    rank(scratch, count);
    for (size_t part = 0; part < SLOT_PARTS; part++) {
        double to = from + slot_part_shares[part] * (double)count, sum = 0;

        for (size_t i = (size_t)from; (double)i < to; i++)
            sum += scratch[i] * (min_f64((double)i + 1, to) - max_f64((double)i, from));
        slot.parts[part] = sum / (to - from);
        slot.mean += sum / (double)count;
        from = to;
    }
    return slot;
}

/* The repeated autumn hour keeps its busier pass. A slot with no step is like the one before. */
static void fill_slots(struct calendar *calendar, const struct event_steps *events, double *scratch,
                       size_t room)
{
    const struct history *history = &calendar->history;
    size_t steps = history->problem->steps, filled = 0,
           total = calendar->days * calendar->slots_a_day;

    for (size_t step = 0, end; step < steps; step = end) {
        int64_t start = history_time_of(history, step),
                number = calendar_slot_of_step(calendar, start);
        int64_t left = (number + 1) * calendar->slot_ms + calendar->phase_ms -
                       zone_local_time(calendar->history.zone, start + placing_offset(history));

        for (end = step + 1;
             end < min_size(steps, step + room) && history_time_of(history, end) < start + left;)
            end++;
        if (number < calendar->first_slot)
            continue;

        size_t index = min_size((size_t)(number - calendar->first_slot), total - 1);
        struct slot slot = summarise(history->problem, events, step, end - step, scratch);
        /* A step that lies half in each of two slots counts for both, which errs towards safety. */
        bool straddles = placing_offset(history) > 0 && left == calendar->slot_ms;

        for (size_t i = index - (straddles && index > 0); i <= index && i < filled; i++)
            if (slot.mean > calendar->slots[i].mean)
                calendar->slots[i] = slot;
        for (; filled <= index; filled++) {
            calendar->slots[filled] =
                filled > 0 && filled < index ? calendar->slots[filled - 1] : slot;
            if (filled % calendar->slots_a_day == 0)
                calendar->first_steps[filled / calendar->slots_a_day] = step;
        }
    }
    calendar->first_steps[calendar->days] = steps;
}

/* Days that are ignored at the start of a history are as good as not in it. */
static void skip_ignored_days(struct calendar *calendar)
{
    size_t slots = calendar->slots_a_day, ignored = 0;

    while (ignored < calendar->days * slots && calendar->slots[ignored].weight == 0)
        ignored++;
    calendar->days -= ignored / slots;
    calendar->first_steps += ignored / slots;
    calendar->slots += ignored / slots * slots;
    calendar->first_slot += (int64_t)(ignored / slots * slots);
}

bool calendar_build(struct task *task, struct history history, size_t max_days,
                    struct calendar *calendar)
{
    size_t steps = history.problem->steps;
    int64_t step_ms = step_ms_of(&history), slot_ms = SHORTEST_SLOT_MS;

    while (slot_ms < DAY_MS && (slot_ms < step_ms || DAY_MS % slot_ms != 0))
        slot_ms += SHORTEST_SLOT_MS;
    *calendar = (struct calendar){
        .history = history, .slot_ms = slot_ms, .slots_a_day = (size_t)(DAY_MS / slot_ms)};
    if (steps == 0 || step_ms == 0 || step_ms > DAY_MS)
        return true;

    /* Where a step is a whole slot, slots start when the steps do. */
    int64_t last = history_time_of(&history, steps - 1);
    if (step_ms == slot_ms)
        calendar->phase_ms = floor_mod(zone_local_time(calendar->history.zone, last), slot_ms) /
                             MINUTE_MS * MINUTE_MS;

    int64_t end = calendar_slot_of_step(calendar, last) + 1;
    int64_t span = max_i64(end - calendar_slot_of_step(calendar, history.start), 0);
    calendar->days = min_size((size_t)span / calendar->slots_a_day, max_days);
    calendar->first_slot = end - (int64_t)(calendar->days * calendar->slots_a_day);

    size_t room = min_size((size_t)(2 * slot_ms / step_ms) + 2, steps);
    double *scratch = arena_alloc(&task->arena, room, sizeof *scratch);
    calendar->slots =
        arena_alloc(&task->arena, calendar->days * calendar->slots_a_day, sizeof *calendar->slots);
    calendar->first_steps =
        arena_alloc(&task->arena, calendar->days + 1, sizeof *calendar->first_steps);

    struct event_steps events = {0};
    bool has_events = history.events.count > 0;

    if (!task_ok(task) || calendar->days == 0 ||
        (has_events && !events_lay_out(task, history.events, history.start, history.step_seconds,
                                       steps, &events)))
        return task_ok(task);
    fill_slots(calendar, has_events ? &events : NULL, scratch, room);
    event_steps_free(task, &events);
    skip_ignored_days(calendar);
    return true;
}
