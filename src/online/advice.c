#include "online/advice.h"

#include "online/hpa.h"
#include "online/replay.h"
#include "online/tuning.h"

/* Latency rises well before a server is full. Above 90%, a full fleet is within the tolerance. */
enum { USUAL_HIGHEST_PERCENT = 80, HIGHEST_PERCENT_THAT_RISES = 90 };

/* A shorter window would stop servers that are still booting, whose load cannot be seen yet. */
#define SHORTEST_WINDOW_SECONDS 60.0

/* Tuned to the whole target, settings miss it on about half of later periods. */
#define SHARE_TUNED_FOR 0.7

/* Dropping nothing at all would take a fleet for the worst spike, which nobody means to pay for. */
#define LEAST_TARGET 1e-4

/* A smaller saving is within what one week differs from the next. */
#define SAVING_WORTH_A_CHANGE 0.02

/* Where the operator gave no cap, the HPA gets one that is far above the peak. */
enum { CAP_OVER_PEAK = 4, LOWEST_CAP = 10 };

/* The check runs on this part of the steps, from the end. */
enum { CHECKED_PART = 3 };

/* The live policy only aims at a target, so after a miss it is tried again with a lower one. */
#define TIGHTER_AIM 0.75
enum { MOST_AIMS = 4 };

struct adviser {
    rs_run *run;
    rs_scenario scenario; /* of served load, and with no commitment */
    rs_backtest *backtest;
    rs_hpa_limits limits;
    int highest_percent;
};

static int highest_percent(const rs_backtest *backtest)
{
    if (backtest->highest_utilization == 0)
        return USUAL_HIGHEST_PERCENT;
    return (int)clamp_f64(100 * backtest->highest_utilization * (1 + RS_ROUNDING_TOLERANCE), 1,
                          HIGHEST_PERCENT_THAT_RISES);
}

static rs_hpa_limits safe_limits(const rs_scenario *scenario, rs_hpa_limits limits, int percent)
{
    const rs_problem *problem = scenario->problem;
    double peak = 0;

    limits.shortest_window_seconds =
        max_f64(limits.shortest_window_seconds, SHORTEST_WINDOW_SECONDS);
    if (limits.range.most < RS_MAX_SERVERS)
        return limits;
    for (size_t step = 0; step < problem->steps; step++)
        peak = max_f64(peak, problem->load[step] / problem->server_capacity);
    peak =
        max_f64(ceil(peak * 100 / percent), max_i32(limits.range.fewest, problem->initial_servers));
    limits.range.most = (int32_t)clamp_f64(CAP_OVER_PEAK * peak, LOWEST_CAP, RS_MAX_SERVERS);
    return limits;
}

/* Tunes for every advice at once, on the steps before `end`. */
static bool tune(const struct adviser *adviser, size_t end, rs_contest *contest)
{
    rs_problem problem = rs_problem_part(*adviser->scenario.problem, 0, end);
    rs_scenario part = adviser->scenario;
    rs_model model;

    *contest = (rs_contest){.count = adviser->backtest->advice_count};
    for (size_t i = 0; i < contest->count; i++)
        contest->targets[i] = SHARE_TUNED_FOR * adviser->backtest->advice[i].max_unserved;
    if (adviser->backtest->usual_load)
        problem.load = adviser->backtest->usual_load;
    part.problem = &problem;
    part.model = &model;

    bool tuned =
        rs_scenario_build_model(adviser->run, &problem, &model) &&
        rs_tune_hpa(adviser->run, &part, adviser->limits, adviser->highest_percent, contest);
    rs_model_free(adviser->run, &model);
    return tuned;
}

/* Runs settings from the step `first` on, and prices them with any commitment. */
static bool run_from(const struct adviser *adviser, size_t first, rs_hpa_settings settings,
                     rs_outcome *outcome)
{
    size_t steps = adviser->scenario.problem->steps;
    rs_problem problem = rs_problem_part(*adviser->scenario.problem, first, steps - first);
    const rs_commitment_terms *whole = adviser->backtest->commitment;
    rs_commitment_terms terms = whole ? *whole : (rs_commitment_terms){0};
    rs_scenario part = adviser->scenario;
    rs_model model;

    terms.cost *= (double)problem.steps / (double)steps;
    part.problem = &problem;
    part.model = &model;
    part.is_under_way = first > 0;
    part.commitment = whole ? &terms : NULL;

    bool simulated = rs_scenario_build_model(adviser->run, &problem, &model) &&
                     rs_hpa_simulate(adviser->run, &part,
                                     (rs_hpa){.settings = settings, .limits = adviser->limits},
                                     NULL, NULL, outcome);
    rs_model_free(adviser->run, &model);
    return simulated;
}

static bool may_be_advised(const struct adviser *adviser, rs_hpa_settings settings)
{
    double percent = 100 * settings.utilization;

    return fabs(percent - round(percent)) < 1e-9 && round(percent) <= adviser->highest_percent &&
           settings.window_seconds == floor(settings.window_seconds) &&
           settings.window_seconds >= SHORTEST_WINDOW_SECONDS &&
           settings.window_seconds <= RS_LONGEST_HPA_WINDOW &&
           settings.min_servers <= adviser->limits.range.most;
}

/* Today's HPA stays only if it is safe, and meets a stricter target on its real metric. */
static bool consider_today(const struct adviser *adviser, rs_advice *advice)
{
    const rs_backtest *backtest = adviser->backtest;
    rs_policy policy = rs_today(backtest);

    if (policy == RS_POLICY_COUNT)
        return true;

    const rs_outcome *today = &backtest->outcomes[policy];
    bool is_as_good = today->unserved.total <= advice->max_unserved &&
                      today->cost.total - advice->hpa.cost.total <=
                          SAVING_WORTH_A_CHANGE * fabs(today->cost.total);
    rs_outcome kept;

    advice->leave_as_is = is_as_good && !backtest->knows_hpa;
    if (!is_as_good || !backtest->knows_hpa || !may_be_advised(adviser, backtest->hpa))
        return true;
    if (!run_from(adviser, 0, backtest->hpa, &kept))
        return false;
    advice->leave_as_is = advice->max_unserved != backtest->max_unserved ||
                          kept.unserved.total <= advice->max_unserved;
    if (advice->leave_as_is)
        advice->hpa = kept;
    return true;
}

static bool advise_hpa(const struct adviser *adviser)
{
    size_t steps = adviser->scenario.problem->steps, checked = steps / CHECKED_PART;
    rs_contest on_all, on_earlier = {0};

    if (!tune(adviser, steps, &on_all) ||
        (checked > 0 && !tune(adviser, steps - checked, &on_earlier)))
        return false;
    for (size_t i = 0; i < adviser->backtest->advice_count; i++) {
        rs_advice *advice = &adviser->backtest->advice[i];

        advice->has_hpa = true;
        advice->limits = adviser->limits;
        advice->checked_steps = checked;
        if (!run_from(adviser, 0, on_all.best[i].hpa, &advice->hpa) ||
            !consider_today(adviser, advice))
            return false;

        bool is_kept = advice->leave_as_is && adviser->backtest->knows_hpa;
        if (checked > 0 &&
            !run_from(adviser, steps - checked, is_kept ? advice->hpa.hpa : on_earlier.best[i].hpa,
                      &advice->check))
            return false;
    }
    return true;
}

static bool advise_adaptive(rs_run *run, rs_scenario scenario, const rs_backtest *backtest,
                            rs_advice *advice)
{
    double aim = advice->max_unserved;

    advice->adaptive = backtest->outcomes[RS_ADAPTIVE];
    advice->adaptive_aim = aim;
    if (aim == backtest->max_unserved)
        return true;
    scenario.commitment = backtest->commitment;
    for (int tries = 0; tries < MOST_AIMS; tries++) {
        if (!rs_policy_simulate(run, &scenario, RS_ADAPTIVE, aim, NULL, &advice->adaptive))
            return false;
        advice->adaptive_aim = aim;
        if (advice->adaptive.unserved.total <= advice->max_unserved)
            break;
        aim *= TIGHTER_AIM;
    }
    return true;
}

static void list_targets(rs_backtest *backtest)
{
    rs_policy today = rs_today(backtest);
    double asked = backtest->max_unserved;
    double present = today == RS_POLICY_COUNT ? asked
                                              : clamp_f64(backtest->outcomes[today].unserved.total,
                                                          LEAST_TARGET, RS_HIGHEST_TARGET);

    backtest->advice[RS_AS_ASKED] = (rs_advice){.max_unserved = asked > 0 ? asked : present};
    backtest->advice[RS_AT_EQUAL_RISK] = (rs_advice){.max_unserved = present};
    backtest->advice_count = asked > present ? 2 : 1;
}

bool rs_advise(rs_run *run, const rs_scenario *scenario, const rs_scenario *for_hpas,
               rs_backtest *backtest)
{
    struct adviser adviser = {.run = run,
                              .scenario = *for_hpas,
                              .backtest = backtest,
                              .highest_percent = highest_percent(backtest)};

    adviser.scenario.is_served = true;
    adviser.limits = safe_limits(for_hpas, backtest->hpa_limits, adviser.highest_percent);
    list_targets(backtest);
    for (size_t i = 0; i < backtest->advice_count; i++)
        if (!advise_adaptive(run, *scenario, backtest, &backtest->advice[i]))
            return false;
    return adviser.limits.range.fewest > adviser.limits.range.most || advise_hpa(&adviser);
}
