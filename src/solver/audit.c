#include "solver/audit.h"

struct audit {
    rs_run *run;
    const rs_problem *problem;
    const rs_claim *claim;
    rs_limits limits;
    rs_curve curve;
    int32_t *greatest; /* the greatest schedule that is allowed, if a full one may have to be it */
    rs_cost cost;      /* so far */
    double turnover;   /* the same without signs, which is the scale of its errors */
    rs_finding finding;
};

/* Up to RS_BLOCK steps. */
struct block {
    size_t first, count;
    const int32_t *servers;
    int32_t before;
    rs_tally tally;
    int32_t need[RS_BLOCK]; /* 0 where the tally shows that every count is enough */
    bool may_be_cut;        /* some need is above its count, or may be above max_servers */
};

static const char *find_flaw(const struct audit *audit, size_t step, int32_t before,
                             int32_t servers, int32_t need)
{
    const rs_limits *limits = &audit->limits;
    rs_promise promise = audit->claim->promise;

    if (promise == RS_NO_PROMISE)
        return NULL;
    if (servers < 0 || servers > rs_value_at(limits->max_servers, step))
        return "is above max_servers, or negative";
    if (promise == RS_ONLY_BOUNDED)
        return servers < rs_value_at(limits->min_servers, step) ? "is below min_servers" : NULL;
    if (promise == RS_FULL_SCHEDULE) {
        /* With `saturate`, the load and the reserve give way, but only where no more could run. */
        bool is_full = audit->greatest && servers == audit->greatest[step];

        if (before != RS_NO_COUNT &&
            !rs_rules_rate_holds(&limits->rules, (int32_t[]){before, servers}, 2))
            return "changes faster than the rules allow";
        if (is_full)
            return servers < rs_value_at(limits->min_servers, step) ? "is below min_servers" : NULL;
        if (servers < need)
            return "is below the need";
        before = RS_NO_COUNT;
    }
    if (!rs_limits_allow(limits, step, before, servers))
        return "breaks a bound or a rule";
    if (promise == RS_FOLLOWS_NEED && rs_limits_nearest(limits, step, before, need) > servers)
        return "is below the need";
    return NULL;
}

/* The tally errs towards doubt, and only then are the needs worked out. */
static void measure(const struct audit *audit, struct block *block)
{
    const rs_kernels *kernels = audit->run->kernels;
    const rs_problem *problem = audit->problem;
    double slack = problem->delay_cost > 0 ? -RS_ROUNDING_TOLERANCE : RS_ROUNDING_TOLERANCE / 2;
    int32_t before = block->first > 0 ? block->before : problem->initial_servers;
    bool needs_were_listed = block->may_be_cut;

    block->tally =
        kernels->tally(problem->load + block->first, block->servers, block->count, before,
                       problem->server_capacity * problem->max_utilization * (1 + slack));
    block->may_be_cut = block->tally.is_short || audit->claim->promise == RS_NO_PROMISE;
    if (block->may_be_cut)
        kernels->needs(problem, block->first, block->count, block->need);
    else if (needs_were_listed)
        memset(block->need, 0, sizeof block->need);
}

static void check_counts(struct audit *audit, const struct block *block)
{
    const rs_limits *limits = &audit->limits;
    const int32_t *servers = block->servers, *reserve = limits->reserve;
    bool bounds_vary = limits->min_servers.values || limits->max_servers.values;

    if (rs_limits_are_plain(limits) && !block->tally.is_short &&
        block->tally.fewest >= limits->bounds.fewest && block->tally.most <= limits->bounds.most)
        return;
    for (size_t i = 0, step = block->first; i < block->count && !audit->finding.flaw; i++, step++) {
        int32_t before = i > 0 ? servers[i - 1] : block->before;

        /* A count that has just passed, and is still enough, passes again. */
        if (i > 0 && servers[i] == before && !bounds_vary &&
            servers[i] >= max_i32(block->need[i],
                                  max_i32(limits->bounds.fewest, reserve ? reserve[step] : 0)))
            continue;
        audit->finding = (rs_finding){
            .flaw = find_flaw(audit, step, before, servers[i], block->need[i]), .step = step};
    }
}

/* The work that a step's servers carry, which is less than was offered if they are too few. */
static double carried_work(const struct audit *audit, const struct block *block, size_t i)
{
    const rs_problem *problem = audit->problem;
    size_t step = block->first + i;
    double work = problem->load[step] / problem->server_capacity;
    double fullest = audit->curve.delay > 0 ? RS_SATURATED_UTILIZATION : 1;
    int32_t cap =
        audit->greatest ? audit->greatest[step] : rs_limits_bounds(&audit->limits, step).most;

    if (block->need[i] > cap)
        work = cap * (problem->max_utilization < 1 ? problem->max_utilization : fullest);
    return work < block->servers[i] ? work : block->servers[i] * fullest;
}

static bool is_flat(const rs_curve *curve)
{
    return curve->shape == RS_LINEAR && curve->rise == 0 && curve->delay == 0;
}

static void add_costs_step_by_step(struct audit *audit, const struct block *block)
{
    const rs_problem *problem = audit->problem;
    _Alignas(RS_CACHE_LINE) double work[RS_BLOCK], same_price[RS_BLOCK];
    rs_batch batch = {.count = block->count,
                      .work = problem->load + block->first,
                      .price = problem->price.values ? problem->price.values + block->first
                                                     : same_price};
    int32_t before = block->first > 0 ? block->before : problem->initial_servers;
    int32_t committed = audit->claim->committed_servers;
    double earlier = audit->cost.operating;

    for (size_t i = 0; !problem->price.values && i < block->count; i++)
        same_price[i] = problem->price.value;
    if (problem->server_capacity != 1 || block->may_be_cut) {
        audit->run->kernels->divide(batch.work, block->count, problem->server_capacity, work);
        batch.work = work;
    }
    for (size_t i = 0; block->may_be_cut && i < block->count; i++)
        work[i] = carried_work(audit, block, i);
    audit->run->kernels->sum_costs(&audit->curve, &batch, block->servers, before, &audit->cost);
    audit->turnover += fabs(audit->cost.operating - earlier);
    /* Negative prices can cancel the others within a block. */
    for (size_t i = 0; problem->price.values && i < block->count; i++)
        audit->turnover -= min_f64(batch.price[i], 0) * block->servers[i] * audit->curve.highest;
    for (size_t i = 0; committed > 0 && i < block->count; i++)
        audit->cost.operating -=
            batch.price[i] * audit->curve.idle * min_i32(block->servers[i], committed);
}

static void add_costs(struct audit *audit, const struct block *block)
{
    const rs_problem *problem = audit->problem;

    if (!is_flat(&audit->curve) || problem->price.values || audit->claim->committed_servers > 0) {
        add_costs_step_by_step(audit, block);
        return;
    }
    audit->cost.operating +=
        problem->price.value * audit->curve.idle * (double)block->tally.server_steps;
    audit->cost.power_ups += block->tally.power_ups;
}

static const char *find_flaw_in_cost(const struct audit *audit)
{
    const rs_claim *claim = audit->claim;
    const rs_cost *cost = claim->cost;
    double power_up = audit->problem->power_up_cost * (double)audit->cost.power_ups;
    double tolerance = RS_AUDIT_TOLERANCE *
                       (audit->turnover + fabs(cost->operating) + power_up + claim->committed_cost);

    /* The tests are written so that NaN fails them. */
    if (cost->power_ups != audit->cost.power_ups || !(fabs(cost->power_up - power_up) <= tolerance))
        return "has other power-ups than its counts";
    if ((is_flat(&audit->curve) || !claim->boots) &&
        !(fabs(cost->operating - audit->cost.operating) <= tolerance))
        return "has another operating cost than its counts";
    if (!(fabs(cost->total - (cost->operating + power_up + claim->committed_cost)) <= tolerance))
        return "has a total that is not the sum of its parts";
    return NULL;
}

static void check_blocks(struct audit *audit)
{
    const rs_claim *claim = audit->claim;
    struct block block = {
        .first = claim->first_step, .servers = claim->servers, .before = claim->before};

    for (; block.first < audit->problem->steps; block.first += block.count) {
        block.count = min_size(RS_BLOCK, audit->problem->steps - block.first);
        measure(audit, &block);
        check_counts(audit, &block);
        if (audit->finding.flaw)
            return;
        if (claim->cost)
            add_costs(audit, &block);
        block.servers += block.count;
        block.before = block.servers[-1];
    }
    audit->finding =
        (rs_finding){.flaw = claim->cost ? find_flaw_in_cost(audit) : NULL, .step = RS_NO_STEP};
}

static bool find_greatest(struct audit *audit)
{
    size_t steps = audit->problem->steps;

    if (audit->claim->promise != RS_FULL_SCHEDULE || !audit->problem->saturate)
        return true;
    audit->greatest = rs_run_alloc(audit->run, steps, sizeof *audit->greatest);
    if (audit->greatest)
        rs_limits_greatest(&audit->limits, audit->claim->before, steps, audit->greatest);
    return audit->greatest != NULL;
}

rs_finding rs_audit(rs_run *run, const rs_problem *problem, const rs_claim *claim)
{
    struct audit audit = {.run = run, .problem = problem, .claim = claim};

    if (rs_limits_begin(run, problem, &audit.limits) &&
        rs_curve_build(run, problem, &audit.curve) && find_greatest(&audit))
        check_blocks(&audit);
    rs_run_free(run, audit.greatest);
    rs_curve_free(run, &audit.curve);
    rs_limits_free(run, &audit.limits);
    return audit.finding;
}
