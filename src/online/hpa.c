#include "online/hpa.h"

/* A count that was desired, and the first sync that no longer remembers it. */
struct desire {
    int32_t servers;
    int64_t expires;
};

enum { MOST_SYNCS_A_PERIOD = RS_LONGEST_HPA_PERIOD / RS_SYNC_SECONDS };

struct hpa {
    rs_hpa_settings settings;
    rs_hpa_limits limits;
    bool is_served; /* its metric stops at 100% of the ready servers */
    int64_t sync, window_syncs;
    double next_sync; /* seconds into the present step */

    const rs_trigger *triggers; /* those still to come */
    size_t trigger_count;
    int32_t triggered;

    /* With a limit on the rate: a ring of the counts after each sync of the last period. */
    int32_t counts[MOST_SYNCS_A_PERIOD];
    int64_t period_syncs, last_change;

    /* A ring of the desires that no later one has reached, so the oldest is the highest. */
    struct desire *desires;
    size_t oldest, end, mask;
};

static struct desire *desire_at(const struct hpa *hpa, size_t position)
{
    return &hpa->desires[position & hpa->mask];
}

static void remember(struct hpa *hpa, int32_t servers)
{
    while (hpa->end > hpa->oldest && desire_at(hpa, hpa->end - 1)->servers <= servers)
        hpa->end--;
    *desire_at(hpa, hpa->end++) =
        (struct desire){.servers = servers, .expires = hpa->sync + hpa->window_syncs};
    while (desire_at(hpa, hpa->oldest)->expires <= hpa->sync)
        hpa->oldest++;
}

static int32_t desire_for(double demand, int32_t current)
{
    return fabs(demand - current) <= RS_HPA_TOLERANCE * current ? current
                                                                : rs_whole_servers(demand);
}

/* Takes the triggers that have come by the next sync, and returns when the one after comes. */
static double follow_triggers(struct hpa *hpa, const rs_fleet *fleet)
{
    double start = (double)fleet->step * fleet->timing.step_seconds;

    for (; hpa->trigger_count > 0; hpa->trigger_count--, hpa->triggers++) {
        if (hpa->triggers->seconds - start > hpa->next_sync)
            return hpa->triggers->seconds - start;
        hpa->triggered = hpa->triggers->servers;
    }
    return INFINITY;
}

/* `demand` is the load in servers at the target utilisation. */
static int32_t sync_once(struct hpa *hpa, int32_t current, double demand)
{
    int32_t desired = desire_for(demand, current);
    int32_t highest = max_i32(2 * current, current + 4), lowest = 0;

    if (hpa->triggered > 0)
        desired = max_i32(desired, desire_for(hpa->triggered, current));
    remember(hpa, desired);
    /* A limit of the operator's replaces the default, and counts from the start of the period. */
    if (hpa->period_syncs > 0) {
        int32_t at_start = hpa->counts[hpa->sync % hpa->period_syncs];

        lowest = min_i32(at_start - hpa->limits.max_scale_down, current);
        if (hpa->limits.max_scale_up < RS_MAX_SERVERS)
            highest = max_i32(at_start + hpa->limits.max_scale_up, current);
    }
    if (desired >= current)
        return min_i32(desired, highest);
    return clamp_i32(desire_at(hpa, hpa->oldest)->servers, lowest, current);
}

/* Returns whether the count has stood for a whole period, so that no limit is about to loosen. */
static bool record_count(struct hpa *hpa, int32_t before, int32_t next)
{
    if (hpa->period_syncs == 0)
        return next == before;
    hpa->counts[hpa->sync % hpa->period_syncs] = next;
    if (next != before)
        hpa->last_change = hpa->sync;
    return hpa->sync - hpa->last_change >= hpa->period_syncs;
}

/* After a sync that changed nothing, none will until the load changes or an old desire expires. */
static int64_t skip_idle_syncs(struct hpa *hpa, double until)
{
    double seconds_left = until - hpa->next_sync;
    int64_t syncs = (int64_t)(seconds_left / RS_SYNC_SECONDS);

    syncs += (double)syncs * RS_SYNC_SECONDS < seconds_left;
    if (hpa->end - hpa->oldest > 1)
        syncs = min_i64(syncs, desire_at(hpa, hpa->oldest)->expires - hpa->sync);
    desire_at(hpa, hpa->end - 1)->expires += syncs - 1;
    return syncs;
}

/* Makes the fleet's requests for its present step, and returns the most that it runs in it. */
static int32_t run_step(struct hpa *hpa, rs_fleet *fleet)
{
    size_t step = fleet->step;
    double length = fleet->timing.step_seconds;
    double demand = fleet->offered_work / hpa->settings.utilization;
    rs_range bounds = rs_limits_bounds(&fleet->model->limits, step);
    int32_t upper = min_i32(bounds.most, hpa->limits.range.most);
    int32_t lower = min_i32(max_i32(bounds.fewest, hpa->settings.min_servers), upper);
    int32_t servers = fleet->requested, peak = 0;

    if (step == 0) {
        /* With no fleet given, it starts where it wants to be and is not judged on a cold start. */
        follow_triggers(hpa, fleet);
        if (servers == 0)
            servers = clamp_i32(max_i32(rs_whole_servers(demand), hpa->triggered), lower, upper);
        remember(hpa, servers); /* as the controller does for a new target */
        for (int64_t i = 0; i < hpa->period_syncs; i++)
            hpa->counts[i] = servers;
        hpa->sync++;
    }
    if (hpa->next_sync > 0) {
        peak = clamp_i32(servers, lower, upper);
        hpa->last_change = peak != servers ? hpa->sync : hpa->last_change;
        rs_fleet_request(fleet, 0, servers = peak);
    }
    while (hpa->next_sync < length) {
        double steady_until = min_f64(follow_triggers(hpa, fleet), length);

        /* The metric is of the time before the sync. A fleet that starts here is taken as ready. */
        bool may_be_capped =
            hpa->is_served && fleet->offered_work > fleet->ready && fleet->requested > 0;
        double seen = may_be_capped ? min_f64(demand, rs_fleet_ready_before(fleet, hpa->next_sync) /
                                                          hpa->settings.utilization)
                                    : demand;
        int32_t next = clamp_i32(sync_once(hpa, servers, seen), lower, upper);
        bool awaits_boot = seen < demand && rs_fleet_ready_before(fleet, hpa->next_sync) < servers;
        int64_t syncs = record_count(hpa, servers, next) && !awaits_boot
                            ? skip_idle_syncs(hpa, steady_until)
                            : 1;

        servers = next;
        peak = max_i32(peak, servers);
        rs_fleet_request(fleet, hpa->next_sync, servers);
        hpa->sync += syncs;
        hpa->next_sync += (double)syncs * RS_SYNC_SECONDS;
    }
    hpa->next_sync -= length;
    return peak;
}

static const char *find_ignored_rule(const rs_rules *rules, double step_seconds)
{
    if (rules->spare_servers > 0)
        return "spare_servers";
    if (rs_rules_limit_counts(rules))
        return rules->allowed_servers ? "allowed_servers" : "server_multiple";
    if ((double)rules->scale_down_delay_steps * step_seconds > RS_LONGEST_HPA_WINDOW)
        return "scale_down_delay_seconds";
    if (rs_rules_limit_rate(rules) && step_seconds > RS_LONGEST_HPA_PERIOD)
        return rules->max_scale_up < RS_MAX_SERVERS ? "max_scale_up" : "max_scale_down";
    return NULL;
}

rs_hpa_limits rs_hpa_limits_of(const rs_scenario *scenario)
{
    const rs_rules *rules = &scenario->problem->rules;
    double step =
        scenario->timing.step_seconds > 0 ? scenario->timing.step_seconds : RS_ASSUMED_STEP_SECONDS;
    double window = (double)rules->scale_down_delay_steps * step;
    rs_limits bounds = rs_limits_of(scenario->problem);
    rs_hpa_limits limits = {.max_scale_up = RS_MAX_SERVERS,
                            .max_scale_down = RS_MAX_SERVERS,
                            .ignored_rule = find_ignored_rule(rules, step)};

    limits.range = rs_limits_constant(&bounds, RS_NO_COUNT, scenario->model->steps);
    if (!rules->allowed_servers && !bounds.max_servers.values &&
        bounds.max_servers.value == RS_MAX_SERVERS)
        limits.range.most = RS_MAX_SERVERS; /* no cap stays none, whatever it is a multiple of */
    limits.range.fewest = max_i32(limits.range.fewest, 1);
    if (rs_rules_limit_rate(rules) && step <= RS_LONGEST_HPA_PERIOD) {
        limits.max_scale_up = rules->max_scale_up;
        limits.max_scale_down = rules->max_scale_down;
        limits.period_seconds = ceil(step);
    }
    /* A fall counts from the period's start, so a shorter window could undo a rise and fall too. */
    if (limits.max_scale_down < RS_MAX_SERVERS)
        window = max_f64(window, step);
    limits.shortest_window_seconds = min_f64(ceil(window), RS_LONGEST_HPA_WINDOW);
    return limits;
}

rs_hpa_settings rs_hpa_within_limits(rs_hpa_settings settings, const rs_hpa_limits *limits)
{
    settings.window_seconds = max_f64(settings.window_seconds, limits->shortest_window_seconds);
    settings.min_servers = max_i32(settings.min_servers, limits->range.fewest);
    return settings;
}

static int64_t syncs_in(double seconds)
{
    return (int64_t)ceil(seconds / RS_SYNC_SECONDS);
}

bool rs_hpa_simulate(rs_run *run, const rs_scenario *scenario, rs_hpa given, rs_minimums *minimums,
                     int32_t *servers, rs_outcome *outcome)
{
    rs_hpa_settings settings = rs_hpa_within_limits(given.settings, &given.limits);
    struct hpa hpa = {.settings = settings,
                      .limits = given.limits,
                      .is_served = scenario->is_served,
                      .triggers = given.triggers,
                      .trigger_count = given.trigger_count,
                      .window_syncs = max_i64(syncs_in(settings.window_seconds), 1),
                      .period_syncs = syncs_in(given.limits.period_seconds)};
    rs_fleet fleet;

    while (hpa.mask < (size_t)hpa.window_syncs)
        hpa.mask = 2 * hpa.mask + 1;
    hpa.desires = rs_run_alloc(run, hpa.mask + 1, sizeof *hpa.desires);
    if (!hpa.desires || !rs_fleet_begin(run, scenario, &fleet)) {
        rs_run_free(run, hpa.desires);
        return false;
    }
    fleet.minimums = minimums;
    for (bool running = true; running && fleet.step < scenario->model->steps;) {
        int32_t peak = run_step(&hpa, &fleet);

        if (servers)
            servers[fleet.step] = peak;
        running = rs_fleet_finish_step(run, &fleet);
    }
    rs_run_free(run, hpa.desires);

    bool simulated = rs_fleet_end(run, &fleet, outcome);
    outcome->hpa = settings;
    return simulated;
}
