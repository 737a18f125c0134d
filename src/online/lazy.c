#include "online/lazy.h"

struct rs_idle_range {
    int32_t top;
    double idle_cost_at_zero; /* its premium is rs_idlers.idle_cost minus this */
};

enum { GROUPS_PER_DOUBLING = 512, GROUP_CHUNK = 32 };

static void advance_idlers(rs_lazy *lazy, size_t step, int32_t fewest)
{
    const rs_model *model = lazy->model;
    rs_idlers *idlers = &lazy->idlers;
    struct rs_idle_range *ranges = idlers->ranges;
    double marginal = rs_at(model->price, step) * model->curve.idle;
    int32_t most = rs_model_most(model, step), low = fewest;

    if (idlers->first == idlers->end)
        idlers->idle_cost = 0;
    if (lazy->bounds.low > fewest)
        ranges[--idlers->first] = (struct rs_idle_range){lazy->bounds.low, idlers->idle_cost};
    if (marginal <= 0 && lazy->bounds.high < most)
        ranges[idlers->end++] =
            (struct rs_idle_range){most, idlers->idle_cost - model->power_up_cost};
    idlers->idle_cost += marginal;

    for (; idlers->first < idlers->end; idlers->first++) {
        const struct rs_idle_range *newest = &ranges[idlers->first];
        if (newest->top > fewest && idlers->idle_cost >= newest->idle_cost_at_zero)
            break;
        low = rs_within(newest->top, low, most);
    }
    for (; idlers->first < idlers->end; idlers->end--) {
        struct rs_idle_range *oldest = &ranges[idlers->end - 1];
        int32_t bottom = idlers->end - 1 > idlers->first ? oldest[-1].top : low;
        oldest->top = rs_fewer(oldest->top, most);
        if (bottom < most && idlers->idle_cost - oldest->idle_cost_at_zero <= model->power_up_cost)
            break;
    }
    lazy->bounds = (rs_bounds){low, idlers->first < idlers->end ? ranges[idlers->end - 1].top : low,
                               marginal < 0 ? most : fewest};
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

/* Updates the groups in (below, top], and counts them into `census`. */
static void charge_groups(const rs_lazy *lazy, size_t step, int32_t below, int32_t top,
                          rs_census *census)
{
    const rs_premiums *premiums = &lazy->premiums;
    const rs_model *model = lazy->model;
    rs_levels levels = {
        .count = (size_t)(top - below),
        .work = rs_model_work(model, step),
        .price = rs_at(model->price, step),
        .level = premiums->level + below + 1,
        .inverse_product = premiums->inverse_product + below + 1,
    };

    lazy->kernels->charge(&model->curve, &levels, premiums->level[premiums->low],
                          premiums->level[premiums->high], model->power_up_cost,
                          premiums->premium + below + 1, census);
}

/*
 * Only groups between the old bounds, or between them and the ideal count, can change. Counting
 * premiums, in place of searching them, also gives sensible bounds for curves that are not convex.
 */
static void advance_premiums(rs_lazy *lazy, size_t step, int32_t fewest)
{
    rs_premiums *premiums = &lazy->premiums;
    int32_t most = rs_model_most(lazy->model, step);
    int32_t floor = group_of(fewest), ceiling = group_of(most);
    int32_t below = rs_within(rs_fewer(premiums->low, ceiling) - GROUP_CHUNK / 2, floor, ceiling);
    int32_t top = rs_within(rs_more(premiums->high, floor) + GROUP_CHUNK / 2, floor, ceiling);
    rs_census census = {0};

    charge_groups(lazy, step, below, top, &census);
    double lowest_marginal = census.first_marginal;
    while (top < ceiling && census.last_marginal < 0) {
        int32_t done = top;
        top = rs_fewer(top + GROUP_CHUNK, ceiling);
        charge_groups(lazy, step, done, top, &census);
    }
    while (below > floor && lowest_marginal > 0) {
        int32_t done = below;
        below = rs_more(below - GROUP_CHUNK, floor);
        charge_groups(lazy, step, below, done, &census);
        lowest_marginal = census.first_marginal;
    }

    /* Delay is steep just above the need, so there it matters that the whole group runs. */
    bool whole_groups = lazy->model->curve.delay > 0;
    int32_t ideal = below + census.paying;
    premiums->low = below + census.must_run;
    premiums->high = below + census.may_run;
    lazy->bounds = (rs_bounds){
        premiums->low > floor || whole_groups ? rs_fewer(top_of_group(premiums->low), most)
                                              : fewest,
        rs_fewer(top_of_group(premiums->high), most),
        ideal > floor ? rs_fewer(top_of_group(ideal), most) : fewest,
    };
}

rs_bounds rs_lazy_advance(rs_lazy *lazy, size_t step, int32_t fewest)
{
    if (lazy->idlers.ranges)
        advance_idlers(lazy, step, fewest);
    else
        advance_premiums(lazy, step, fewest);
    return lazy->bounds;
}

bool rs_lazy_begin(rs_run *run, const rs_model *model, rs_lazy *lazy)
{
    int32_t initial = model->initial_servers;

    *lazy = (rs_lazy){model, run->kernels, .bounds = {initial, initial}};
    if (rs_model_is_linear(model)) {
        /* Each step adds at most one range at either end. */
        lazy->idlers.first = lazy->idlers.end = model->steps;
        lazy->idlers.ranges = rs_run_alloc(run, model->steps, 2 * sizeof(struct rs_idle_range));
        return lazy->idlers.ranges != NULL;
    }

    int32_t groups = group_of(rs_more(model->largest_fleet, initial)) + 1;
    double *level = rs_run_alloc(run, (size_t)groups, 3 * sizeof *level);
    if (!level)
        return false;
    lazy->premiums = (rs_premiums){level, level + groups, level + 2 * (size_t)groups,
                                   group_of(initial), group_of(initial)};
    for (int32_t group = 0; group < groups; group++) {
        level[group] = top_of_group(group);
        lazy->premiums.inverse_product[group] = 1 / rs_max(level[group] * (level[group] - 1), 1);
        lazy->premiums.premium[group] = 0;
    }
    return true;
}

void rs_lazy_free(rs_run *run, rs_lazy *lazy)
{
    rs_run_free(run, lazy->idlers.ranges);
    rs_run_free(run, lazy->premiums.level);
}
