#include "online/screening.h"

#include "online/kernels.h"

/* In longer steps most syncs change nothing, and the exact simulation gains by skipping them. */
#define LONGEST_STEP_SECONDS 300.0

/* A longer boot would not fit the processor's cache. */
#define LONGEST_BOOT_SECONDS 7200.0

/* Single precision counts whole servers exactly only to about 8 million. */
#define MOST_WORK 1e5

/* What ran changes slowly, so long traces are sampled. The stride divides no usual cycle. */
enum { LONG_TRACE_STEPS = 4096, SAMPLING_STRIDE = 11 };

/* A rough screening joins up to this many syncs. */
enum { MOST_JOINED_SYNCS = 5 };

/* Sums in single precision are moved into the outcomes before they lose digits. */
enum { STEPS_BETWEEN_TOTALS = 128 };

struct members {
    rs_hpa_trial *trials[RS_LANES];
    size_t count;
    uint32_t estimating; /* a bit for each that has minimums */
};

struct screening {
    const rs_scenario *scenario;
    const rs_hpa_limits *limits;
    rs_hpa_lanes *groups;
    struct members *members; /* by group */
    size_t count;
    size_t joined_syncs; /* how many of the HPA's syncs are simulated as one */
    double boot_syncs, per_total_work;
};

static double step_seconds_of(const rs_scenario *scenario)
{
    return scenario->timing.step_seconds > 0 ? scenario->timing.step_seconds
                                             : RS_ASSUMED_STEP_SECONDS;
}

static double work_at(const rs_scenario *scenario, size_t step)
{
    return scenario->problem->load[step] / scenario->problem->server_capacity;
}

bool rs_hpa_can_screen(const rs_scenario *scenario, const rs_hpa_limits *limits)
{
    const rs_model *model = scenario->model;
    double seconds = step_seconds_of(scenario), peak = 0;

    for (size_t step = 0; step < model->steps; step++)
        peak = max_f64(peak, max_f64(work_at(scenario, step), model->lower[step]));
    return model->steps > 0 && model->curve.shape == RS_LINEAR && model->curve.delay == 0 &&
           limits->period_seconds == 0 && fmod(seconds, RS_SYNC_SECONDS) == 0 &&
           seconds <= LONGEST_STEP_SECONDS &&
           scenario->timing.boot_seconds <= LONGEST_BOOT_SECONDS &&
           max_f64(peak, model->initial_servers) <= MOST_WORK;
}

static size_t syncs_in(double seconds)
{
    return (size_t)max_f64(ceil(seconds / RS_SYNC_SECONDS), 1);
}

static size_t count_joined_syncs(const rs_scenario *scenario)
{
    size_t joined = MOST_JOINED_SYNCS;

    while (syncs_in(step_seconds_of(scenario)) % joined != 0)
        joined--;
    return joined;
}

/* A desire is last renewed by the last of the joined syncs, so it lasts that much longer. */
static size_t window_syncs(const struct screening *screening, const struct members *members)
{
    size_t syncs = syncs_in(members->trials[0]->outcome.hpa.window_seconds);
    size_t joined = screening->joined_syncs;

    return (syncs + joined - 1 + joined / 2) / joined;
}

static size_t whole_boot_syncs(const struct screening *screening)
{
    return (size_t)max_f64(ceil(screening->boot_syncs), 1);
}

static void join_group(struct screening *screening, rs_hpa_trial *trial)
{
    struct members *members = screening->members, *end = members + screening->count;
    rs_hpa_settings settings = rs_hpa_within_limits(trial->settings, screening->limits);

    trial->outcome = (rs_outcome){.hpa = settings};
    while (members < end &&
           (members->count == RS_LANES ||
            members->trials[0]->outcome.hpa.window_seconds != settings.window_seconds))
        members++;
    if (members == end)
        screening->members[screening->count++] = (struct members){0};
    members->estimating |= (uint32_t)(trial->minimums != NULL) << members->count;
    members->trials[members->count++] = trial;
}

ALWAYS_INLINE rs_range bounds_at(const struct screening *screening, size_t step)
{
    rs_range bounds = rs_limits_bounds(&screening->scenario->model->limits, step);

    bounds.most = min_i32(bounds.most, screening->limits->range.most);
    return bounds;
}

/* Fills a window as if the counts had always been its values. `none` stands for no value. */
static void begin_window(rs_lane_window *window, size_t length, const float *counts, float none,
                         rs_lanes **room)
{
    window->older = *room;
    window->position = window->length = length;
    *room += length + 1;
    for (size_t lane = 0; lane < RS_LANES; lane++) {
        for (size_t i = 1; i <= length; i++)
            window->older[i][lane] = counts[lane];
        window->newer[lane] = window->older[0][lane] = none;
    }
}

static void begin_group(const struct screening *screening, size_t group, rs_lanes **room)
{
    const rs_scenario *scenario = screening->scenario;
    const struct members *members = &screening->members[group];
    rs_hpa_lanes *hpas = memset(&screening->groups[group], 0, sizeof *hpas);
    rs_range bounds = bounds_at(screening, 0);

    for (size_t lane = 0; lane < RS_LANES; lane++) {
        const rs_hpa_trial *trial = members->trials[lane < members->count ? lane : 0];
        rs_hpa_settings settings = trial->outcome.hpa;
        int32_t servers = scenario->model->initial_servers;

        /* With no fleet given, it starts where it wants to be. */
        if (servers == 0) {
            servers = max_i32(rs_whole_servers(work_at(scenario, 0) / settings.utilization),
                              max_i32(settings.min_servers, bounds.fewest));
            servers = min_i32(servers, bounds.most);
            hpas->power_ups[lane] = scenario->is_under_way ? 0 : (float)servers;
            if (members->estimating >> lane & 1)
                rs_minimums_add_rise(trial->minimums, 0, servers);
        }
        hpas->per_utilization[lane] = (float)((1 - RS_FLOAT_ERROR) / settings.utilization);
        hpas->min_servers[lane] = (float)settings.min_servers;
        hpas->servers[lane] = hpas->ready[lane] = hpas->measured_ready[lane] = (float)servers;
    }
    begin_window(&hpas->desires, window_syncs(screening, members), hpas->servers, 0, room);
    begin_window(&hpas->counts, whole_boot_syncs(screening), hpas->servers, INFINITY, room);
}

/* `sampled_price` is the price of all the steps that this one stands for, or 0. */
static void estimate_minimums(const rs_hpa_lanes *hpas, const struct members *members, double work,
                              double sampled_price)
{
    for (uint32_t left = hpas->short_lanes & members->estimating; left; left &= left - 1) {
        int lane = __builtin_ctz(left);
        double shortfall = hpas->shortfall[lane];
        double worst = max_f64(work - hpas->ready_before[lane], shortfall);

        rs_minimums_add_shortfall(members->trials[lane]->minimums, max_f64(work - worst, 0), work,
                                  shortfall / worst);
    }
    for (uint32_t left = hpas->rising_lanes & members->estimating; left; left &= left - 1) {
        int lane = __builtin_ctz(left);

        rs_minimums_add_rise(members->trials[lane]->minimums, hpas->before[lane],
                             hpas->servers[lane]);
    }
    for (uint32_t left = sampled_price != 0 ? members->estimating : 0; left; left &= left - 1) {
        int lane = __builtin_ctz(left);

        rs_minimums_add_running(members->trials[lane]->minimums, hpas->running[lane],
                                sampled_price);
    }
}

/* `priced_work` is the work since the last call, times its price. */
static void add_to_outcomes(const struct screening *screening, double priced_work)
{
    const rs_model *model = screening->scenario->model;

    for (size_t i = 0; i < screening->count; i++) {
        rs_hpa_lanes *hpas = &screening->groups[i];

        for (size_t lane = 0; lane < screening->members[i].count; lane++) {
            rs_outcome *outcome = &screening->members[i].trials[lane]->outcome;

            outcome->cost.total += model->curve.idle * hpas->servers_cost[lane] +
                                   model->curve.rise * (priced_work - hpas->shortfall_cost[lane]) +
                                   model->power_up_cost * hpas->power_ups[lane];
            outcome->unserved.total += hpas->unserved_work[lane] * screening->per_total_work;
            hpas->servers_cost[lane] = hpas->shortfall_cost[lane] = 0;
            hpas->power_ups[lane] = hpas->unserved_work[lane] = 0;
        }
    }
}

static void run_groups(rs_run *run, const struct screening *screening)
{
    const rs_scenario *scenario = screening->scenario;
    const rs_model *model = scenario->model;
    size_t stride = model->steps > LONG_TRACE_STEPS ? SAMPLING_STRIDE : 1;
    double priced_work = 0;
    rs_hpa_step next = {
        .syncs = syncs_in(step_seconds_of(scenario)) / screening->joined_syncs,
        .growth = (float)(1 << screening->joined_syncs),
        .booting_share = (float)(screening->boot_syncs - (double)(whole_boot_syncs(screening) - 1)),
        .is_served = scenario->is_served};

    for (size_t step = 0, next_sample = 0; step < model->steps; step++) {
        double work = work_at(scenario, step), price = rs_value_at(model->price, step);
        rs_range bounds = bounds_at(screening, step);

        if (step % RS_STEPS_BETWEEN_POLLS == 0 && !rs_run_poll(run))
            return;
        next.work = (float)work;
        next.price = (float)price;
        next.fewest = (float)bounds.fewest;
        next.most = (float)bounds.most;
        rs_online_kernels_for(run)->advance_hpas(screening->groups, screening->count, &next);
        for (size_t i = 0; i < screening->count; i++)
            estimate_minimums(&screening->groups[i], &screening->members[i], next.work,
                              step == next_sample ? price * (double)stride : 0);
        next_sample += step == next_sample ? stride : 0;
        priced_work += price * work;
        if ((step + 1) % STEPS_BETWEEN_TOTALS == 0 || step + 1 == model->steps) {
            add_to_outcomes(screening, priced_work);
            priced_work = 0;
        }
    }
}

static double total_work(const rs_scenario *scenario)
{
    double load = 0;

    for (size_t step = 0; step < scenario->model->steps; step++)
        load += scenario->problem->load[step];
    return load / scenario->problem->server_capacity;
}

bool rs_hpa_screen(rs_run *run, const rs_scenario *scenario, const rs_hpa_limits *limits,
                   bool roughly, rs_hpa_trial *trials, size_t count)
{
    size_t joined = roughly ? count_joined_syncs(scenario) : 1, bytes = RS_CACHE_LINE;
    struct screening screening = {.scenario = scenario,
                                  .limits = limits,
                                  .members = rs_run_alloc(run, count, sizeof *screening.members),
                                  .joined_syncs = joined,
                                  .boot_syncs = scenario->timing.boot_seconds / RS_SYNC_SECONDS /
                                                (double)joined,
                                  .per_total_work = 1 / max_f64(total_work(scenario), RS_TINY)};

    if (!screening.members)
        return false;
    for (size_t i = 0; i < count; i++)
        join_group(&screening, &trials[i]);
    for (size_t i = 0; i < screening.count; i++)
        bytes += sizeof(rs_hpa_lanes) + (window_syncs(&screening, &screening.members[i]) +
                                         whole_boot_syncs(&screening) + 2) *
                                            sizeof(rs_lanes);

    char *memory = rs_run_alloc(run, 1, bytes);
    if (memory) {
        screening.groups = rs_on_cache_line(memory);

        rs_lanes *room = (rs_lanes *)(screening.groups + screening.count);
        for (size_t i = 0; i < screening.count; i++)
            begin_group(&screening, i, &room);
        run_groups(run, &screening);
    }
    rs_run_free(run, memory);
    rs_run_free(run, screening.members);
    return run->status == RS_OK;
}
