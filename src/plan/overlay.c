#include "plan/overlay.h"

#include <math.h>

/* Schedulers take only so many entries, so a plan covers the events near the first that comes. */
#define LATEST_START_AFTER_FIRST (2 * WEEK_MS)
#define LATEST_END_AFTER_FIRST (5 * WEEK_MS)

/* A cron line has no year, so all that is covered must lie in different months from the present. */
#define LATEST_FIRST (37 * WEEK_MS)

/* Weekly events are laid over three weeks, so that the middle one has both of its neighbours. */
enum { TURNS = 3 };
#define A_MONDAY (4 * DAY_MS)

struct canvas {
    const struct plan_request *request;
    int64_t start;
    size_t minutes;
    struct event_steps laid;
    double *servers, *for_load;
    size_t first_over_max; /* or SIZE_MAX */

    /* For a timetable: its period, and the minutes in which it must not change. */
    int period;
    struct clock_change clock_changes[MAX_CLOCK_CHANGES];
    size_t clock_change_count;
};

/* The minutes in the order of time, or against it. */
struct walk {
    double *first;
    ptrdiff_t stride, count;
};

static struct walk walk_of(const struct canvas *canvas, double *values, ptrdiff_t direction)
{
    ptrdiff_t count = (ptrdiff_t)canvas->minutes;

    return (struct walk){
        .first = direction > 0 ? values : values + count - 1, .stride = direction, .count = count};
}

static double *value_at(struct walk walk, ptrdiff_t index)
{
    return walk.first + index * walk.stride;
}

/* `sign` is 1 to move values up to the bound, and -1 to move them down to it. */
static bool move_to(double *value, double bound, int sign)
{
    if (sign * *value >= sign * bound)
        return false;
    *value = bound;
    return true;
}

/* Makes each rise along the walk come some minutes sooner. */
static void bring_forward(struct walk walk, int minutes)
{
    for (ptrdiff_t i = 1; i < walk.count; i++)
        for (ptrdiff_t j = i - 1; j >= 0 && j >= i - minutes; j--)
            if (!move_to(value_at(walk, j), *value_at(walk, i), 1))
                break;
}

/* Builds a staircase up to each rise along the walk, or with a sign of -1 down to each fall. */
static bool add_ramps(const struct canvas *canvas, struct walk walk, int32_t limit, int sign)
{
    const struct history *history = &canvas->request->history;
    int step = whole_minutes(history->step_seconds);
    bool changed = false;

    for (ptrdiff_t i = walk.count - 1; limit < RS_MAX_SERVERS && i > 0; i--) {
        if (sign * *value_at(walk, i) <= sign * *value_at(walk, i - 1))
            continue;

        int64_t reach = (int64_t)*value_at(walk, i) - (int64_t)sign * limit;
        double bound = sign > 0 ? rs_rules_round_up(&history->problem->rules, reach)
                                : rs_rules_round_down(&history->problem->rules, reach);

        for (ptrdiff_t j = i - 1; j >= 0 && j >= i - step; j--)
            changed |= move_to(value_at(walk, j), bound, sign);
    }
    return changed;
}

/* Moves changes out of the minutes that the clocks skip or repeat. */
static bool avoid_clock_changes(const struct canvas *canvas, double *values, int sign)
{
    bool changed = false;

    for (size_t i = 0; i < canvas->clock_change_count; i++) {
        struct clock_change change = canvas->clock_changes[i];

        for (int first = (change.minute + canvas->period - 1) % canvas->period;
             first + change.minutes < (int)canvas->minutes; first += canvas->period) {
            double extreme = values[first];

            for (int minute = first; minute <= first + change.minutes; minute++)
                move_to(&extreme, values[minute], sign);
            for (int minute = first; minute <= first + change.minutes; minute++)
                changed |= move_to(&values[minute], extreme, sign);
        }
    }
    return changed;
}

/* Raises counts, or lowers caps, until they change only when and as fast as they may. */
static void smooth(const struct canvas *canvas, double *values, int sign)
{
    const rs_rules *rules = &canvas->request->history.problem->rules;

    for (bool changed = true; changed;) {
        changed = add_ramps(canvas, walk_of(canvas, values, sign), rules->max_scale_up, sign);
        changed |= add_ramps(canvas, walk_of(canvas, values, -sign), rules->max_scale_down, sign);
        changed |= avoid_clock_changes(canvas, values, sign);
    }
}

static void scale_minute(struct canvas *canvas, const rs_limits *limits, struct change usual,
                         size_t minute)
{
    double factor = canvas->laid.load_factors[minute];
    int32_t wanted = usual.servers;
    int32_t scaled = rs_whole_servers(usual.for_load * factor) + limits->rules.spare_servers;

    if (factor != 1)
        wanted = factor > 1 ? max_i32(wanted, scaled) : min_i32(wanted, scaled);
    if (factor > 1 && wanted > limits->bounds.most)
        canvas->first_over_max = min_size(canvas->first_over_max, minute);
    wanted = max_i32(wanted, (int32_t)canvas->laid.min_servers[minute]);
    canvas->servers[minute] = rs_limits_nearest(limits, 0, RS_NO_COUNT, wanted);
    canvas->for_load[minute] = usual.for_load * factor;
    canvas->laid.max_servers[minute] = rs_rules_round_down(
        &limits->rules, (int64_t)min_f64(canvas->laid.max_servers[minute], limits->bounds.most));
}

/* Only `scaling`'s load factors are applied, because the timetable may hold the others already. */
static bool paint(struct task *task, const struct timetable *timetable, struct events events,
                  struct events scaling, struct canvas *canvas)
{
    const struct history *history = &canvas->request->history;
    rs_limits limits = rs_limits_of(history->problem);
    int boot = whole_minutes(canvas->request->boot_seconds);
    int delay = whole_minutes((double)limits.rules.scale_down_delay_steps * history->step_seconds);
    struct event_steps factors;
    struct change usual = {0};
    int64_t until = INT64_MIN;

    canvas->first_over_max = SIZE_MAX;
    canvas->servers = arena_alloc_block(&task->arena, canvas->minutes, 2 * sizeof(double));
    if (!canvas->servers ||
        !events_lay_out(task, events, canvas->start, 60, canvas->minutes, &canvas->laid) ||
        !events_lay_out(task, scaling, canvas->start, 60, canvas->minutes, &factors))
        return false;
    canvas->for_load = canvas->servers + canvas->minutes;
    memcpy(canvas->laid.load_factors, factors.load_factors, canvas->minutes * sizeof(double));
    event_steps_free(task, &factors);

    bring_forward(walk_of(canvas, canvas->laid.load_factors, 1), boot);
    bring_forward(walk_of(canvas, canvas->laid.load_factors, -1), delay);
    bring_forward(walk_of(canvas, canvas->laid.min_servers, 1), boot);
    for (size_t minute = 0; minute < canvas->minutes; minute++) {
        int64_t time = canvas->start + (int64_t)minute * MINUTE_MS;

        if (time >= until)
            usual = *timetable_at(timetable, events.zone, time, &until);
        scale_minute(canvas, &limits, usual, minute);
    }
    smooth(canvas, canvas->servers, 1);
    smooth(canvas, canvas->laid.max_servers, -1);
    for (size_t minute = 0; minute < canvas->minutes; minute++)
        move_to(&canvas->servers[minute], canvas->laid.max_servers[minute], -1);
    return true;
}

static void free_canvas(struct task *task, struct canvas *canvas)
{
    event_steps_free(task, &canvas->laid);
    arena_free(&task->arena, canvas->servers);
}

static bool moves_count(const struct event *event)
{
    return event_has_factor(event) || event_has_minimum(event) || event_has_cap(event);
}

const struct event *overlay_needs_week(struct events events)
{
    for (size_t i = 0; i < events_weekly(events).count; i++)
        if (events.all[i].days != EVERY_DAY && moves_count(&events.all[i]))
            return &events.all[i];
    return NULL;
}

bool overlay_weekly(struct task *task, const struct plan_request *request, int64_t start,
                    struct timetable *timetable, size_t *changes)
{
    struct events events = events_weekly(request->history.events);
    struct canvas canvas = {.request = request,
                            .start = A_MONDAY,
                            .minutes = (size_t)TURNS * MINUTES_A_WEEK,
                            .period =
                                overlay_needs_week(events) ? MINUTES_A_WEEK : timetable->period};

    *changes = timetable->count;
    if (events.count == 0)
        return true;
    canvas.clock_change_count =
        timetable_list_clock_changes(events.zone, start, canvas.clock_changes);
    events.zone = NULL; /* the canvas is the wall clock itself */
    if (!paint(task, timetable, events, events, &canvas))
        return false;

    const double *servers = canvas.servers + MINUTES_A_WEEK;

    *changes = 0;
    for (int minute = 0; minute < canvas.period; minute++)
        *changes += servers[minute] != servers[(minute + 1) % canvas.period];
    if (*changes <= MAX_SLOTS) {
        *timetable = (struct timetable){.period = canvas.period};
        for (int minute = 0; minute < canvas.period; minute++)
            timetable_add(timetable,
                          (struct change){.minute = minute,
                                          .servers = (int32_t)servers[minute],
                                          .for_load = canvas.for_load[MINUTES_A_WEEK + minute]});
        timetable_close(timetable);
    }
    free_canvas(task, &canvas);
    return true;
}

/* Drops the events that are too far off, and returns the time that the others take up. */
static struct period choose_events(struct events *events, int64_t start, struct coverage *coverage)
{
    const struct event *first = events_next(events_dated(*events), start, moves_count);
    int64_t from = first ? max_i64(first->period.start, start) : start;
    int64_t latest_start = from - start > LATEST_FIRST ? start : from + LATEST_START_AFTER_FIRST;
    struct period covered = {from, from};

    for (size_t i = events->count; first && i-- > events_weekly(*events).count;) {
        const struct event *event = &events->all[i];
        bool is_far = event->period.start >= latest_start;
        int64_t cut = is_far ? event->period.start : from + LATEST_END_AFTER_FIRST;

        if (is_far)
            events->count = i;
        else if (moves_count(event))
            covered.end = max_i64(covered.end, min_i64(event->period.end, cut));
        if (moves_count(event) && event->period.end > cut &&
            (!coverage->left_out || cut < coverage->left_out_from)) {
            coverage->left_out = event;
            coverage->left_out_from = cut;
        }
    }
    return covered;
}

bool overlay_dated(struct task *task, const struct plan_request *request, struct course *course,
                   struct coverage *coverage)
{
    struct events events = request->history.events;
    struct period covered = choose_events(&events, course->start, coverage);

    if (covered.end == covered.start)
        return true;

    /* A week on each side leaves room for ramps. */
    int64_t from = max_i64(covered.start - WEEK_MS, course->start);
    struct canvas canvas = {.request = request, .start = from - floor_mod(from, MINUTE_MS)};

    canvas.minutes = (size_t)((covered.end + WEEK_MS - canvas.start) / MINUTE_MS);
    if (!paint(task, &course->timetable, events, events_dated(events), &canvas))
        return false;
    for (size_t minute = 0, end; minute < canvas.minutes; minute = end) {
        for (end = minute + 1;
             end < canvas.minutes && canvas.servers[end] == canvas.servers[minute];)
            end++;
        course_set(course,
                   (struct period){canvas.start + (int64_t)minute * MINUTE_MS,
                                   canvas.start + (int64_t)end * MINUTE_MS},
                   (int32_t)canvas.servers[minute]);
    }
    if (canvas.first_over_max != SIZE_MAX)
        coverage->over_max = events_next(events_dated(events),
                                         canvas.start + (int64_t)canvas.first_over_max * MINUTE_MS,
                                         event_has_factor);
    if (covered.end - covered.start < LATEST_END_AFTER_FIRST &&
        course_span(course).end > covered.end + WEEK_MS - MINUTE_MS)
        coverage->stuck = events_next(events_dated(events), course->start, moves_count);
    free_canvas(task, &canvas);
    return task_ok(task);
}
