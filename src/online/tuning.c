/*
 * The HPA has three settings, which are too many to try in every combination. So a survey simulates
 * a grid of windows and target utilisations, and estimates every minimum from each simulation. The
 * most promising settings are then refined. Only simulated results are ever reported.
 */
#include "online/tuning.h"

#include "online/hpa.h"

/* Kubernetes allows a window of up to an hour, and takes the target in whole percent. */
static const double windows[] = {0, 120, 300, 600, 1200, 2400, 3600};
static const int survey_percents[] = {100, 94, 88, 82, 75, 67, 58, 50, 42, 34, 26, 18, 10, 4};

enum {
    WINDOWS = sizeof windows / sizeof *windows,
    SURVEY_PERCENTS = sizeof survey_percents / sizeof *survey_percents,
    REFINED_WINDOWS = 2
};

/* Settings that the survey expects to meet a target. */
struct candidate {
    int percent;
    int32_t min_servers;
    double cost;
};

struct search {
    rs_run *run;
    const rs_scenario *scenario;
    rs_contest *contest;
    rs_hpa_limits limits;
    int highest_percent;
    rs_minimums *minimums;
    struct candidate candidates[RS_MAX_FRONTIER_POINTS][WINDOWS];
};

static bool try_hpa(struct search *search, size_t window, int percent, int32_t min_servers,
                    rs_minimums *minimums, rs_outcome *outcome)
{
    rs_hpa_settings settings = {.utilization = percent / 100.0,
                                .window_seconds = windows[window],
                                .min_servers = min_i32(min_servers, search->limits.range.most)};

    if (!rs_hpa_simulate(search->run, search->scenario,
                         (rs_hpa){.settings = settings, .limits = search->limits}, minimums, NULL,
                         outcome))
        return false;
    rs_contest_offer(search->contest, outcome);
    return true;
}

/* Simulates with no minimum, and notes for each target the minimum that should meet it. */
static bool survey_one(struct search *search, size_t window, int percent, rs_outcome *outcome)
{
    rs_minimums_begin(search->minimums, search->contest->highest_need);
    if (!try_hpa(search, window, percent, 1, search->minimums, outcome))
        return false;
    for (size_t i = 0; i < search->contest->count; i++) {
        struct candidate found = {.percent = percent}, *known = &search->candidates[i][window];

        found.min_servers = rs_minimums_find(
            search->minimums, search->scenario->model,
            rs_contest_target(search->contest, i) * search->contest->total_work, &found.cost);
        found.cost += outcome->cost.total;
        if (known->percent == 0 || found.cost < known->cost)
            *known = found;
    }
    return true;
}

static double dearest_candidate(const struct search *search, size_t window)
{
    double dearest = -INFINITY;

    for (size_t i = 0; i < search->contest->count; i++)
        dearest = max_f64(dearest, search->candidates[i][window].cost);
    return dearest;
}

static bool survey(struct search *search)
{
    for (size_t window = 0; window < WINDOWS; window++) {
        for (size_t i = 0; i < SURVEY_PERCENTS; i++) {
            rs_outcome outcome;

            if (i + 1 < SURVEY_PERCENTS && survey_percents[i + 1] >= search->highest_percent)
                continue;
            if (!survey_one(search, window, min_i32(survey_percents[i], search->highest_percent),
                            &outcome))
                return false;
            if (outcome.cost.total > dearest_candidate(search, window))
                break; /* lower targets only cost more */
        }
    }
    return true;
}

/* Looks between the survey's targets, on both sides of the best one so far. */
static bool refine_percent(struct search *search, size_t target, size_t window)
{
    for (int stride = 4; stride > 0; stride /= 2) {
        int centre = search->candidates[target][window].percent;
        rs_outcome outcome;

        if ((centre + stride <= search->highest_percent &&
             !survey_one(search, window, centre + stride, &outcome)) ||
            (centre - stride > 0 && !survey_one(search, window, centre - stride, &outcome)))
            return false;
    }
    return true;
}

/* Finds the lowest minimum that really meets the target, by widening steps from the estimate. */
static bool refine_minimum(struct search *search, size_t target, size_t window)
{
    struct candidate candidate = search->candidates[target][window];
    int64_t misses = 0, meets = (int64_t)search->contest->highest_need + 1, stride = 1;
    int64_t next = clamp_i64(candidate.min_servers, 1, max_i64(meets - 1, 1));

    /* A tenth of a percent of the fleet is close enough. */
    for (stride += next / 1000; meets - misses > 1 + misses / 1000; stride *= 2) {
        rs_outcome outcome;

        if (!try_hpa(search, window, candidate.percent, (int32_t)next, NULL, &outcome))
            return false;
        if (outcome.unserved.total <= rs_contest_target(search->contest, target)) {
            meets = next;
            next -= stride;
        } else {
            misses = next;
            next += stride;
        }
        if (next <= misses || next >= meets)
            next = (misses + meets) / 2;
    }
    return true;
}

static bool refine(struct search *search, size_t target)
{
    const struct candidate *candidates = search->candidates[target];
    bool refined[WINDOWS] = {false};

    for (int round = 0; round < REFINED_WINDOWS; round++) {
        size_t best = WINDOWS;

        for (size_t window = 0; window < WINDOWS; window++)
            if (!refined[window] &&
                (best == WINDOWS || candidates[window].cost < candidates[best].cost))
                best = window;
        refined[best] = true;
        if (!refine_percent(search, target, best) || !refine_minimum(search, target, best))
            return false;
    }
    return true;
}

bool rs_tune_hpa(rs_run *run, const rs_scenario *scenario, rs_hpa_limits limits,
                 int highest_percent, rs_contest *contest)
{
    struct search search = {.run = run,
                            .scenario = scenario,
                            .contest = contest,
                            .limits = limits,
                            .highest_percent = highest_percent,
                            .minimums = rs_run_alloc(run, 1, sizeof *search.minimums)};

    rs_contest_begin(contest, scenario, limits.range.most);

    bool tuned = search.minimums && survey(&search);
    for (size_t target = 0; tuned && target < contest->count; target++)
        tuned = refine(&search, target);
    rs_run_free(run, search.minimums);
    return tuned;
}
