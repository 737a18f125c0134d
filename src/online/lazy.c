#include "online/lazy.h"

#include <assert.h>

struct rs_idle_range {
    int32_t top;
    double idle_cost_at_zero; /* its extra cost is idle_cost minus this */
};

enum { GROUPS_PER_DOUBLING = 512, GROUP_CHUNK = 32 };

static struct rs_idle_range *range_at(const rs_idle_servers *idle, size_t position)
{
    return &idle->ranges[position & idle->mask];
}

static void advance_linear(rs_lazy *lazy, size_t step, int32_t lower)
{
    const rs_model *model = lazy->model;
    rs_idle_servers *idle = &lazy->idle;
    double marginal = rs_value_at(model->price, step) * model->curve.idle;
    int32_t upper = rs_model_upper(model, step), low = lower;

    if (idle->first == idle->end)
        idle->idle_cost = 0;
    if (lazy->bounds.low > lower)
        *range_at(idle, --idle->first) =
            (struct rs_idle_range){.top = lazy->bounds.low, .idle_cost_at_zero = idle->idle_cost};
    if (marginal <= 0 && lazy->bounds.high < upper)
        *range_at(idle, idle->end++) = (struct rs_idle_range){
            .top = upper, .idle_cost_at_zero = idle->idle_cost - model->power_up_cost};
    idle->idle_cost += marginal;
    assert(idle->end - idle->first <= idle->mask + 1);

    for (; idle->first != idle->end; idle->first++) {
        const struct rs_idle_range *newest = range_at(idle, idle->first);
        if (newest->top > lower && idle->idle_cost >= newest->idle_cost_at_zero)
            break;
        low = clamp_i32(newest->top, low, upper);
    }
    for (; idle->first != idle->end; idle->end--) {
        struct rs_idle_range *oldest = range_at(idle, idle->end - 1);
        int32_t bottom = idle->end - 1 != idle->first ? range_at(idle, idle->end - 2)->top : low;
        oldest->top = min_i32(oldest->top, upper);
        if (bottom < upper && idle->idle_cost - oldest->idle_cost_at_zero <= model->power_up_cost)
            break;
    }
    lazy->bounds =
        (rs_bounds){.low = low,
                    .high = idle->first != idle->end ? range_at(idle, idle->end - 1)->top : low,
                    .ideal = marginal < 0 ? upper : lower};
}

/*
 * Each range has a level of its own. A step adds at most one at either end, and if idling always
 * costs something, it adds only one, which lasts no longer than the break-even time.
 */
static double most_ranges(const rs_model *model)
{
    double levels = max_i32(model->largest_fleet, model->initial_servers);
    double idle_cost = model->lowest_price * model->curve.idle, steps = (double)model->steps;

    /* Twice that time allows for rounding in a long sum. */
    return 2 + min_f64(levels, idle_cost > 0
                                   ? min_f64(2 * model->power_up_cost / idle_cost + 1, steps)
                                   : 2 * steps);
}

/* Groups are spaced like floating-point numbers. */
static int32_t top_of_group(int32_t group)
{
    if (group < 2 * GROUPS_PER_DOUBLING)
        return group;
    return (GROUPS_PER_DOUBLING + group % GROUPS_PER_DOUBLING) << (group / GROUPS_PER_DOUBLING - 1);
}

static int32_t group_of(int32_t level)
{
    if (level <= 2 * GROUPS_PER_DOUBLING)
        return level;

    int shift = __builtin_clz(GROUPS_PER_DOUBLING) - __builtin_clz((unsigned)level - 1);
    return shift * GROUPS_PER_DOUBLING + ((level - 1) >> shift) + 1;
}

/* Updates the groups in (below, top], and counts them into `counts`. */
static void update_groups(const rs_lazy *lazy, size_t step, int32_t below, int32_t top,
                          rs_level_counts *counts)
{
    const rs_extra_costs *extra_costs = &lazy->extra_costs;
    const rs_model *model = lazy->model;
    rs_level_step update = {
        .levels = {.count = (size_t)(top - below),
                   .work = rs_model_work(model, step),
                   .price = rs_value_at(model->price, step),
                   .level = extra_costs->level + below + 1},
        .inverse_product = extra_costs->inverse_product + below + 1,
        .low = extra_costs->level[extra_costs->low],
        .high = extra_costs->level[extra_costs->high],
        .power_up_cost = model->power_up_cost,
        .extra_cost = extra_costs->extra_cost + below + 1,
    };

    lazy->kernels->add_level_costs(&model->curve, &update, counts);
}

/*
 * Only the groups between the old bounds, or between those and the ideal count, can change. The new
 * bounds come from counting groups and not from searching them, which also gives sensible bounds
 * for curves that are not convex.
 */
static void advance_convex(rs_lazy *lazy, size_t step, int32_t lower)
{
    rs_extra_costs *extra_costs = &lazy->extra_costs;
    int32_t upper = rs_model_upper(lazy->model, step);
    int32_t floor = group_of(lower), ceiling = group_of(upper);
    int32_t below = clamp_i32(min_i32(extra_costs->low, ceiling) - GROUP_CHUNK / 2, floor, ceiling);
    int32_t top = clamp_i32(max_i32(extra_costs->high, floor) + GROUP_CHUNK / 2, floor, ceiling);
    rs_level_counts counts = {0};

    update_groups(lazy, step, below, top, &counts);
    double lowest_marginal = counts.first_marginal;
    while (top < ceiling && counts.last_marginal < 0) {
        int32_t done = top;
        top = min_i32(top + GROUP_CHUNK, ceiling);
        update_groups(lazy, step, done, top, &counts);
    }
    while (below > floor && lowest_marginal > 0) {
        int32_t done = below;
        below = max_i32(below - GROUP_CHUNK, floor);
        update_groups(lazy, step, below, done, &counts);
        lowest_marginal = counts.first_marginal;
    }

    /* Delay is steep just above the need, so there it matters that the whole group runs. */
    bool whole_groups = lazy->model->curve.delay > 0;
    int32_t ideal = below + counts.negative_marginals;
    extra_costs->low = below + counts.must_run;
    extra_costs->high = below + counts.may_run;
    lazy->bounds = (rs_bounds){
        .low = extra_costs->low > floor || whole_groups
                   ? min_i32(top_of_group(extra_costs->low), upper)
                   : lower,
        .high = min_i32(top_of_group(extra_costs->high), upper),
        .ideal = ideal > floor ? min_i32(top_of_group(ideal), upper) : lower,
    };
}

rs_bounds rs_lazy_advance(rs_lazy *lazy, size_t step, int32_t lower)
{
    assert(lower >= lazy->model->lower[step] && lower <= rs_model_upper(lazy->model, step));
    if (lazy->idle.ranges)
        advance_linear(lazy, step, lower);
    else
        advance_convex(lazy, step, lower);
    return lazy->bounds;
}

bool rs_lazy_begin(rs_run *run, const rs_model *model, rs_lazy *lazy)
{
    int32_t initial = model->initial_servers;

    *lazy = (rs_lazy){.model = model,
                      .kernels = rs_online_kernels_for(run),
                      .bounds = {.low = initial, .high = initial}};
    if (rs_model_is_linear(model)) {
        while ((double)lazy->idle.mask + 1 < most_ranges(model))
            lazy->idle.mask = 2 * lazy->idle.mask + 1;
        lazy->idle.ranges = rs_run_alloc(run, lazy->idle.mask + 1, sizeof(struct rs_idle_range));
        return lazy->idle.ranges != NULL;
    }

    int32_t groups = group_of(max_i32(model->largest_fleet, initial)) + 1;
    double *level = rs_run_alloc(run, (size_t)groups, 3 * sizeof *level);
    if (!level)
        return false;
    lazy->extra_costs = (rs_extra_costs){.level = level,
                                         .inverse_product = level + groups,
                                         .extra_cost = level + 2 * (size_t)groups,
                                         .low = group_of(initial),
                                         .high = group_of(initial)};
    for (int32_t group = 0; group < groups; group++) {
        level[group] = top_of_group(group);
        lazy->extra_costs.inverse_product[group] =
            1 / max_f64(level[group] * (level[group] - 1), 1);
        lazy->extra_costs.extra_cost[group] = 0;
    }
    return true;
}

void rs_lazy_free(rs_run *run, rs_lazy *lazy)
{
    rs_run_free(run, lazy->idle.ranges);
    rs_run_free(run, lazy->extra_costs.level);
}

void rs_lazy_tape(rs_lazy *lazy, rs_tape *tape)
{
    rs_extra_costs *extra = &lazy->extra_costs;
    rs_idle_servers *idle = &lazy->idle;

    RS_TAPE(tape, lazy->bounds);
    if (!idle->ranges) {
        size_t groups = (size_t)(extra->inverse_product - extra->level);

        rs_tape_shape(tape, groups);
        RS_TAPE(tape, extra->low);
        RS_TAPE(tape, extra->high);
        rs_tape_bytes(tape, extra->extra_cost, groups * sizeof *extra->extra_cost);
        return;
    }

    rs_tape_shape(tape, idle->mask);
    RS_TAPE(tape, idle->first);
    RS_TAPE(tape, idle->end);
    RS_TAPE(tape, idle->idle_cost);
    rs_tape_bytes(tape, idle->ranges, (idle->mask + 1) * sizeof *idle->ranges);
}
