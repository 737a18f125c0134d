#include "plan/calendar.h"

#include <stdlib.h>

const double slot_part_shares[SLOT_PARTS] = {1.0 / 32, 1.0 / 32, 1.0 / 16, 0.125, 0.25, 0.25, 0.25};

enum { SHORTEST_SLOT_MS = 30 * MINUTE_MS, FEW_VALUES = 64 };

static int64_t floor_divide(int64_t value, int64_t divisor)
{
    return (value - floor_mod(value, divisor)) / divisor;
}

static int64_t local_time(const struct calendar *calendar, int64_t time)
{
    return time + zone_period_at(calendar->history.zone, time)->offset;
}

static int64_t slot_at(const struct calendar *calendar, int64_t time)
{
    return floor_divide(local_time(calendar, time) - calendar->phase_ms, calendar->slot_ms);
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
    /* 1970 began on a Thursday. */
    return (int)floor_mod(floor_divide(local, MINUTE_MS) + INT64_C(3) * MINUTES_A_DAY,
                          MINUTES_A_WEEK);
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

static struct slot summarise(const rs_problem *problem, size_t first, size_t count, double *scratch)
{
    struct slot slot = {0};
    double from = 0;

    for (size_t i = 0; i < count; i++) {
        scratch[i] = min_f64(problem->load[first + i] / problem->server_capacity, RS_MAX_SERVERS);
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
static void fill_slots(struct calendar *calendar, double *scratch, size_t room)
{
    const struct history *history = &calendar->history;
    size_t steps = history->problem->steps, filled = 0,
           total = calendar->days * calendar->slots_a_day;

    for (size_t step = 0, end; step < steps; step = end) {
        int64_t start = history_time_of(history, step),
                number = calendar_slot_of_step(calendar, start);
        int64_t left = (number + 1) * calendar->slot_ms + calendar->phase_ms -
                       local_time(calendar, start + placing_offset(history));

        for (end = step + 1;
             end < min_size(steps, step + room) && history_time_of(history, end) < start + left;)
            end++;
        if (number < calendar->first_slot)
            continue;

        size_t index = min_size((size_t)(number - calendar->first_slot), total - 1);
        struct slot slot = summarise(history->problem, step, end - step, scratch);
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
        calendar->phase_ms = floor_mod(local_time(calendar, last), slot_ms) / MINUTE_MS * MINUTE_MS;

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
    if (task_ok(task) && calendar->days > 0)
        fill_slots(calendar, scratch, room);
    return task_ok(task);
}
