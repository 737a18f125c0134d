/*
 * A shortest path whose states are the points of the box. Starts are paid for type by type, so a
 * step's transitions are too: each is two running minima along one axis. The axis in hand is always
 * the outermost, which lets the loops run over long rows, and is then rotated to be the innermost.
 */
#include "mix/box.h"

#include <assert.h>

enum { STATES_BETWEEN_POLLS = 1 << 16 };

struct box {
    const struct mix_table *table;
    const int32_t *given; /* the schedule to improve, whose steps are known to be served */
    size_t axes, states;
    size_t types[MIX_MAX_TYPES];
    int32_t widths[MIX_MAX_TYPES];
    int32_t *corners; /* by step and type: the lowest count in the box */
    double *capacity; /* of each state, over its corner's */
    double *scratch[2];
};

/*
 * A cost that is a sum over the types is built up one axis at a time. `sums` has `count` values for
 * the inner axes, and this sets the row for one place on the next. Row 0 must be set last.
 */
static inline void set_row(double *sums, size_t count, int32_t place, double added)
{
    double *row = sums + (size_t)place * count;

    RS_INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < count; i++)
        row[i] = sums[i] + added;
}

/* Sets each state's sum of `per_server` over its corner's. Counts above `upper` are barred. */
static void sum_over_types(const struct box *box, const double *per_server, const int32_t *corner,
                           const int32_t *upper, double *sums)
{
    sums[0] = 0;
    for (size_t axis = box->axes, count = 1; axis-- > 0; count *= (size_t)box->widths[axis]) {
        size_t type = box->types[axis];
        int32_t last = upper ? upper[type] - corner[type] : INT32_MAX;

        for (int32_t place = box->widths[axis] - 1; place > 0; place--)
            set_row(sums, count, place, place > last ? INFINITY : per_server[type] * place);
    }
}

/* Sets each state's cost of the starts that lead on to `next`, which may be NULL. */
static void sum_starts(const struct box *box, const int32_t *corner, const int32_t *next,
                       double *sums)
{
    sums[0] = 0;
    for (size_t axis = box->axes, count = 1; axis-- > 0; count *= (size_t)box->widths[axis]) {
        size_t type = box->types[axis];
        int32_t wanted = next ? next[type] - corner[type] : 0;

        for (int32_t place = box->widths[axis]; place-- > 0;)
            set_row(sums, count, place,
                    box->table->power_up_cost[type] * max_i32(wanted - place, 0));
    }
}

/* Moves one type from the last step's counts to this step's, which start `shift` higher. */
static void move_along_axis(double *from, double *restrict to, size_t states, int32_t width,
                            int64_t shift, double power_up_cost)
{
    size_t length = states / (size_t)width;

    for (double *row = from + length; row < from + states; row += length) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t i = 0; i < length; i++)
            row[i] = min_f64(row[i], (row - length)[i] + power_up_cost);
    }
    for (double *row = from + states - length; row > from; row -= length) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t i = 0; i < length; i++)
            (row - length)[i] = min_f64((row - length)[i], row[i]);
    }
    for (int32_t place = 0; place < width; place++) {
        const double *row = from + (size_t)clamp_i64(place + shift, 0, width - 1) * length;
        /* A cost that every place would pay is left out. */
        double added = power_up_cost * (double)(max_i64(place + shift - (width - 1), 0) -
                                                max_i64(shift - (width - 1), 0));

        for (size_t i = 0; i < length; i++)
            to[i * (size_t)width + (size_t)place] = row[i] + added;
    }
}

static const int32_t *corner_at(const struct box *box, size_t step)
{
    return box->corners + step * box->table->types;
}

static size_t given_state(const struct box *box, size_t step)
{
    const int32_t *given = box->given + step * box->table->types, *corner = corner_at(box, step);
    size_t state = 0;

    for (size_t axis = 0; axis < box->axes; axis++)
        state = state * (size_t)box->widths[axis] +
                (size_t)(given[box->types[axis]] - corner[box->types[axis]]);
    return state;
}

/* The cost of reaching each state of a step, given those of the step before if there is one. */
static void advance(const struct box *box, size_t step, const double *before, double *restrict now)
{
    const struct mix_table *table = box->table;
    const int32_t *corner = corner_at(box, step),
                  *last = step > 0 ? corner_at(box, step - 1) : table->initial;
    double *from = box->scratch[0], *to = box->scratch[1],
           lacking = mix_shortfall(table, step, corner);

    for (size_t i = 0; i < box->states; i++)
        from[i] = step > 0 ? before[i] : INFINITY;
    from[0] = step > 0 ? from[0] : 0;
    for (size_t axis = 0; axis < box->axes; axis++) {
        size_t type = box->types[axis];
        double *moved = to;

        move_along_axis(from, to, box->states, box->widths[axis],
                        (int64_t)corner[type] - last[type], table->power_up_cost[type]);
        to = from;
        from = moved;
    }
    sum_over_types(box, table->cost + step * table->types, corner,
                   table->upper + step * table->types, now);

    /* A state that is too close to call is barred, but never the given one, so a path remains. */
    size_t given = given_state(box, step);
    double given_cost = now[given] + from[given],
           enough = lacking + MIX_SUM_ERROR * table->demand[step];
    for (size_t i = 0; i < box->states; i++)
        now[i] += from[i] + (box->capacity[i] >= enough ? 0 : INFINITY);
    now[given] = given_cost;
}

/* Sets a step's counts to the best state from which to go on to `next`, which may be NULL. */
static void choose(const struct box *box, size_t step, const double *costs, const int32_t *next,
                   int32_t *servers)
{
    const int32_t *corner = corner_at(box, step);
    double *starts = box->scratch[0], cheapest = INFINITY;
    size_t best = 0;

    sum_starts(box, corner, next, starts);
    for (size_t i = 0; i < box->states; i++) {
        if (costs[i] + starts[i] < cheapest) {
            cheapest = costs[i] + starts[i];
            best = i;
        }
    }
    for (size_t axis = box->axes; axis-- > 0; best /= (size_t)box->widths[axis])
        servers[box->types[axis]] =
            corner[box->types[axis]] + (int32_t)(best % (size_t)box->widths[axis]);
}

/* Fills the rows of the steps [first, end). The row before them is in rows[-states]. */
static bool advance_part(rs_run *run, const struct box *box, size_t first, size_t end, double *rows)
{
    size_t between_polls = STATES_BETWEEN_POLLS / box->states + 1;

    for (size_t step = first; step < end; step++, rows += box->states) {
        if (step % between_polls == 0 && !rs_run_poll(run))
            return false;
        advance(box, step, rows - box->states, rows);
    }
    return true;
}

/* To save memory, the way out keeps one row of each part, and the way back fills in the rest. */
static bool find_path(rs_run *run, const struct box *box, int32_t *servers)
{
    size_t steps = box->table->steps, types = box->table->types, states = box->states,
           bytes = states * sizeof(double);
    size_t length =
        min_size(steps, max_size((size_t)BOX_KEPT_STATES / states, (size_t)sqrt((double)steps)));
    assert(length > 0);

    size_t parts = (steps + length - 1) / length;
    double *kept = rs_run_alloc(run, parts + 1 + length, bytes);

    if (!kept)
        return false;

    double *rows = kept + (parts + 1) * states;
    memset(kept, 0, bytes);
    for (size_t part = 0; part + 1 < parts && run->status == RS_OK; part++) {
        memcpy(rows - states, kept + part * states, bytes);
        if (advance_part(run, box, part * length, (part + 1) * length, rows))
            memcpy(kept + (part + 1) * states, rows + (length - 1) * states, bytes);
    }
    for (size_t part = parts; run->status == RS_OK && part-- > 0;) {
        size_t first = part * length, end = min_size(first + length, steps);

        memcpy(rows - states, kept + part * states, bytes);
        for (size_t step = advance_part(run, box, first, end, rows) ? end : first; step-- > first;)
            choose(box, step, rows + (step - first) * states,
                   step + 1 < steps ? servers + (step + 1) * types : NULL, servers + step * types);
    }
    rs_run_free(run, kept);
    return run->status == RS_OK;
}

bool box_improve(rs_run *run, const struct mix_table *table, const int32_t *widths,
                 int32_t *servers)
{
    struct box box = {.table = table, .given = servers, .states = 1};
    size_t cells = table->steps * table->types;

    for (size_t type = 0; type < table->types; type++) {
        box.types[box.axes] = type;
        box.widths[box.axes] = widths[type];
        box.axes += widths[type] > 1;
        box.states *= (size_t)widths[type];
    }
    box.corners = rs_run_alloc(run, cells, sizeof *box.corners);
    box.capacity = box.corners ? rs_run_alloc(run, box.states, 3 * sizeof *box.capacity) : NULL;
    if (box.capacity) {
        box.scratch[0] = box.capacity + box.states;
        box.scratch[1] = box.capacity + 2 * box.states;
        sum_over_types(&box, table->capacity, NULL, NULL, box.capacity);
        for (size_t cell = 0; cell < cells; cell++) {
            int32_t width = widths[cell % table->types];

            box.corners[cell] =
                max_i32(min_i32(servers[cell] - width / 2, table->upper[cell] - width + 1),
                        table->lower[cell]);
        }
        find_path(run, &box, servers);
    }
    rs_run_free(run, box.capacity);
    rs_run_free(run, box.corners);
    return run->status == RS_OK;
}
