/*
 * The HPA has three settings, which are too many to try in every combination. So a survey tries a
 * grid of windows and target utilisations, and estimates every minimum from each trial. The most
 * promising settings are then refined. Trials go in batches, so that they can share vectors. Only
 * the results of exact simulations are ever reported.
 */
#include "online/tuning.h"

#include "online/screening.h"

/* Kubernetes allows a window of up to an hour, and takes the target in whole percent. */
static const double windows[] = {0, 120, 300, 600, 1200, 2400, 3600};
static const int survey_percents[] = {100, 94, 88, 82, 75, 67, 58, 50, 42, 34, 26, 18, 10, 4};

enum {
    WINDOWS = sizeof windows / sizeof *windows,
    SURVEY_PERCENTS = sizeof survey_percents / sizeof *survey_percents,
    REFINED_WINDOWS = 3,
    FEWEST_STEPS_TO_SCREEN = 500, /* a shorter trace is quick to simulate exactly */
    MOST_BRACKETS = RS_MAX_FRONTIER_POINTS * REFINED_WINDOWS,

    /* With lanes to spare, the search for a minimum also tries every way its next moves may go. */
    MOVES_AHEAD = 2,
    MOVES_AHEAD_ALONE = 3, /* with one target, each search has a vector to itself */
    MOST_TRIALS = MOST_BRACKETS << (MOVES_AHEAD + 1),
    MOST_ESTIMATES = 3 * RS_LANES /* in one batch; each takes an rs_minimums */
};

_Static_assert(MOST_ESTIMATES >= 2 * MOST_BRACKETS && MOST_ESTIMATES <= MOST_TRIALS, "they fit");

/* A window is refined only if the survey puts it within this share of the best one. */
#define SURVEY_ERROR 0.04

#define NEGLIGIBLE_SAVING 1e-4

struct point {
    size_t window;
    int percent;
    int32_t min_servers;
};

/* Settings that the survey expects to meet a target. */
struct candidate {
    int percent;
    int32_t min_servers;
    double cost, cost_without_minimum;
    bool needs_minimum;
};

/* The search for the lowest minimum that really meets a target, by widening steps from a guess. */
struct bracket {
    size_t target;
    struct point next;
    int64_t misses, meets, stride;
    double cost_that_misses;
};

struct search {
    rs_run *run;
    const rs_scenario *scenario;
    rs_hpa_limits limits;
    int highest_percent;
    bool screens, is_rough;
    rs_contest contest; /* of the trials */

    struct candidate candidates[RS_MAX_FRONTIER_POINTS][WINDOWS];
    bool is_surveyed[WINDOWS][101]; /* by percent */
    double last_surveyed_cost[WINDOWS];

    /* The batch. */
    struct point points[MOST_TRIALS];
    rs_hpa_trial trials[MOST_TRIALS];
    size_t count;
    rs_minimums minimums[];
};

static const rs_hpa_trial *find_trial(const struct search *search, struct point point)
{
    for (size_t i = 0; i < search->count; i++)
        if (search->points[i].window == point.window &&
            search->points[i].percent == point.percent &&
            search->points[i].min_servers == point.min_servers)
            return &search->trials[i];
    return NULL;
}

static void add_trial(struct search *search, struct point point)
{
    if (find_trial(search, point))
        return;
    search->points[search->count] = point;
    search->trials[search->count++] = (rs_hpa_trial){
        .settings = {.utilization = point.percent / 100.0,
                     .window_seconds = windows[point.window],
                     .min_servers = min_i32(point.min_servers, search->limits.range.most)}};
}

static bool simulate(const struct search *search, rs_hpa_trial *trial)
{
    return rs_hpa_simulate(search->run, search->scenario,
                           (rs_hpa){.settings = trial->settings, .limits = search->limits},
                           trial->minimums, NULL, &trial->outcome);
}

static bool run_batch(struct search *search)
{
    if (search->screens && search->count > 0 &&
        !rs_hpa_screen(search->run, search->scenario, &search->limits, search->is_rough,
                       search->trials, search->count))
        return false;
    for (size_t i = 0; i < search->count; i++) {
        if (!search->screens && !simulate(search, &search->trials[i]))
            return false;
        if (!search->is_rough)
            rs_contest_offer(&search->contest, &search->trials[i].outcome);
    }
    return true;
}

static void add_to_survey(struct search *search, size_t window, int percent)
{
    if (percent <= 0 || percent > search->highest_percent || search->is_surveyed[window][percent])
        return;
    search->is_surveyed[window][percent] = true;
    add_trial(search, (struct point){.window = window, .percent = percent, .min_servers = 1});
}

/* Notes for each target the minimum that should make this trial meet it. */
static void note_candidates(struct search *search, struct point point, const rs_hpa_trial *trial)
{
    const rs_contest *contest = &search->contest;

    search->last_surveyed_cost[point.window] = trial->outcome.cost.total;
    for (size_t i = 0; i < contest->count; i++) {
        struct candidate found = {.percent = point.percent,
                                  .cost_without_minimum = trial->outcome.cost.total,
                                  .needs_minimum = trial->outcome.unserved.total >
                                                   rs_contest_target(contest, i)};
        struct candidate *known = &search->candidates[i][point.window];

        if (known->percent > 0 && trial->outcome.cost.total > known->cost)
            continue;
        found.min_servers =
            rs_minimums_find(trial->minimums, search->scenario->model,
                             rs_contest_target(contest, i) * contest->total_work, &found.cost);
        found.cost += trial->outcome.cost.total;
        if (known->percent == 0 || found.cost < known->cost)
            *known = found;
    }
}

static bool survey_batch(struct search *search)
{
    for (size_t i = 0; i < search->count; i++) {
        search->trials[i].minimums = &search->minimums[i];
        rs_minimums_begin(&search->minimums[i], search->contest.highest_need);
    }
    if (!run_batch(search))
        return false;
    for (size_t i = 0; i < search->count; i++)
        note_candidates(search, search->points[i], &search->trials[i]);
    search->count = 0;
    return true;
}

/* Lower targets only cost more, so they cannot help once the last one was dearer than needed. */
static bool is_settled(const struct search *search, size_t window)
{
    for (size_t i = 0; i < search->contest.count; i++) {
        const struct candidate *known = &search->candidates[i][window];

        if (known->percent == 0 || search->last_surveyed_cost[window] <= known->cost)
            return false;
    }
    return true;
}

static bool survey(struct search *search)
{
    size_t at_once = search->screens ? SURVEY_PERCENTS : 1;

    for (size_t first = 0; first < SURVEY_PERCENTS; first += at_once) {
        for (size_t window = 0; window < WINDOWS; window++) {
            for (size_t i = first; i < first + at_once && !is_settled(search, window); i++)
                add_to_survey(search, window, min_i32(survey_percents[i], search->highest_percent));
            if ((search->count + at_once > MOST_ESTIMATES || window + 1 == WINDOWS) &&
                !survey_batch(search))
                return false;
        }
    }
    return true;
}

/* Starts a bracket for each target's most promising windows, and returns how many there are. */
static size_t choose_windows(const struct search *search, struct bracket *brackets)
{
    size_t count = 0;

    for (size_t target = 0; target < search->contest.count; target++) {
        const struct candidate *candidates = search->candidates[target];
        bool is_chosen[WINDOWS] = {false};
        double dearest = INFINITY;

        for (int round = 0; round < REFINED_WINDOWS; round++) {
            size_t best = WINDOWS;

            for (size_t window = 0; window < WINDOWS; window++)
                if (!is_chosen[window] &&
                    (best == WINDOWS || candidates[window].cost < candidates[best].cost))
                    best = window;
            if (round == 0)
                dearest = candidates[best].cost + SURVEY_ERROR * fabs(candidates[best].cost);
            if (candidates[best].cost > dearest)
                break;
            is_chosen[best] = true;
            brackets[count++] = (struct bracket){.target = target, .next.window = best};
        }
    }
    return count;
}

static struct candidate candidate_of(const struct search *search, const struct bracket *bracket)
{
    return search->candidates[bracket->target][bracket->next.window];
}

/* Looks between the survey's targets, on both sides of the best one so far. */
static bool refine_percents(struct search *search, const struct bracket *brackets, size_t count)
{
    for (int stride = 4; stride > 0; stride /= 2) {
        for (size_t i = 0; i < count; i++) {
            int centre = candidate_of(search, &brackets[i]).percent;

            add_to_survey(search, brackets[i].next.window, centre + stride);
            add_to_survey(search, brackets[i].next.window, centre - stride);
        }
        if (!survey_batch(search))
            return false;
    }
    return true;
}

/* With lanes to spare, all the targets nearby go at once. Their results replace the rough ones. */
static bool screen_percents(struct search *search, const struct bracket *brackets, size_t count)
{
    bool is_wanted[WINDOWS][101] = {{false}};

    for (size_t i = 0; i < count; i++) {
        int highest = min_i32(candidate_of(search, &brackets[i]).percent + RS_LANES / 2,
                              search->highest_percent);

        for (int percent = max_i32(highest - RS_LANES + 1, 1); percent <= highest; percent++)
            is_wanted[brackets[i].next.window][percent] = true;
    }
    search->is_rough = false;
    memset(search->candidates, 0, sizeof search->candidates);
    memset(search->is_surveyed, 0, sizeof search->is_surveyed);
    for (size_t window = 0; window < WINDOWS; window++) {
        for (int percent = search->highest_percent; percent > 0; percent--) {
            if (is_wanted[window][percent])
                add_to_survey(search, window, percent);
            if (search->count == MOST_ESTIMATES && !survey_batch(search))
                return false;
        }
    }
    return survey_batch(search);
}

static void begin_bracket(const struct search *search, struct bracket *bracket)
{
    struct candidate candidate = candidate_of(search, bracket);
    int32_t highest = search->contest.highest_need;

    bracket->next.percent = candidate.percent;
    bracket->next.min_servers = clamp_i32(candidate.min_servers, 1, max_i32(highest, 1));
    bracket->meets = (int64_t)highest + 1;
    bracket->cost_that_misses = candidate.cost_without_minimum;
    bracket->misses = candidate.needs_minimum || candidate.min_servers > 1 ? 0 : highest;
    bracket->stride = 1 + bracket->next.min_servers / 1000;
}

/* A tenth of a percent of the fleet is close enough. */
static bool is_open(const struct bracket *bracket)
{
    return bracket->meets - bracket->misses > 1 + bracket->misses / 1000;
}

static void narrow(struct bracket *bracket, bool has_met)
{
    int64_t next = bracket->next.min_servers;

    if (has_met)
        bracket->meets = next;
    else
        bracket->misses = next;
    next += has_met ? -bracket->stride : bracket->stride;
    if (next <= bracket->misses || next >= bracket->meets)
        next = (bracket->misses + bracket->meets) / 2;
    bracket->next.min_servers = (int32_t)next;
    bracket->stride *= 2;
}

static void add_moves(struct search *search, const struct bracket *start)
{
    int ahead = search->contest.count > 1 ? MOVES_AHEAD : MOVES_AHEAD_ALONE;

    if (!search->screens)
        ahead = 0;
    for (unsigned results = 0; results < 1U << ahead; results++) {
        struct bracket bracket = *start;

        for (int move = 0; move <= ahead && is_open(&bracket); move++) {
            add_trial(search, bracket.next);
            narrow(&bracket, results >> move & 1);
        }
    }
}

static void follow_results(const struct search *search, struct bracket *bracket)
{
    for (const rs_hpa_trial *trial;
         is_open(bracket) && (trial = find_trial(search, bracket->next));) {
        bool has_met =
            trial->outcome.unserved.total <= rs_contest_target(&search->contest, bracket->target);
        double cost = trial->outcome.cost.total;

        narrow(bracket, has_met);
        if (!has_met)
            bracket->cost_that_misses = cost;
        else if (cost - bracket->cost_that_misses <= NEGLIGIBLE_SAVING * fabs(cost))
            bracket->misses = bracket->meets; /* a lower minimum has nothing left to save */
    }
}

static bool refine_minimums(struct search *search, struct bracket *brackets, size_t count)
{
    for (size_t i = 0; i < count; i++)
        begin_bracket(search, &brackets[i]);
    do {
        search->count = 0;
        for (size_t i = 0; i < count; i++)
            add_moves(search, &brackets[i]);
        if (!run_batch(search))
            return false;
        for (size_t i = 0; i < count; i++)
            follow_results(search, &brackets[i]);
    } while (search->count > 0);
    return true;
}

static bool are_same(rs_hpa_settings one, rs_hpa_settings other)
{
    return one.utilization == other.utilization && one.window_seconds == other.window_seconds &&
           one.min_servers == other.min_servers;
}

/* Simulates a screened winner exactly. If it then misses its target, its minimum rises. */
static bool confirm(const struct search *search, size_t target, rs_contest *contest)
{
    rs_hpa_trial trial = {.settings = search->contest.best[target].hpa};

    /* Several targets often have the same winner. */
    if (contest->has_best && are_same(contest->best[target].hpa, trial.settings) &&
        contest->best[target].unserved.total <= rs_contest_target(contest, target))
        return true;
    for (int32_t stride = 1;; stride *= 2) {
        if (!simulate(search, &trial))
            return false;
        rs_contest_offer(contest, &trial.outcome);
        if (trial.outcome.unserved.total <= rs_contest_target(contest, target) ||
            trial.settings.min_servers >= contest->highest_need)
            return true;
        trial.settings.min_servers =
            min_i32(trial.settings.min_servers + stride, contest->highest_need);
    }
}

bool rs_tune_hpa(rs_run *run, const rs_scenario *scenario, rs_hpa_limits limits,
                 int highest_percent, rs_contest *contest)
{
    bool screens =
        scenario->model->steps >= FEWEST_STEPS_TO_SCREEN && rs_hpa_can_screen(scenario, &limits);
    struct search *search =
        rs_run_alloc(run, 1, sizeof *search + MOST_ESTIMATES * sizeof *search->minimums);
    struct bracket brackets[MOST_BRACKETS];

    if (!search)
        return false;
    rs_contest_begin(contest, scenario, limits.range.most);
    *search = (struct search){.run = run,
                              .scenario = scenario,
                              .limits = limits,
                              .highest_percent = highest_percent,
                              .screens = screens,
                              .is_rough = screens,
                              .contest = *contest};

    bool tuned = survey(search);
    size_t count = choose_windows(search, brackets);

    tuned = tuned && (screens ? screen_percents : refine_percents)(search, brackets, count) &&
            refine_minimums(search, brackets, count);
    if (!screens)
        *contest = search->contest;
    for (size_t target = 0; tuned && screens && target < contest->count; target++)
        tuned = confirm(search, target, contest);
    rs_run_free(run, search);
    return tuned;
}
