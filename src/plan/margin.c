#include "plan/margin.h"

/* A trial counts for this much of the next day's. */
#define FADE 0.98

/* The trials aim at this part of the target, because one week varies more than their mean does. */
#define CAUTION 0.65

/* A day counts for at most this many days' allowance, so one freak day cannot set the margin. */
#define WORST_DAY 5.0

#define HEADROOM_OVER_PEAK 1.25
#define WIDEST_MARGIN 1000.0
#define LEAST_WEIGHT 0.001

/* An event is a single day, and its factor is a guess. So it gets this much more margin. */
#define EVENT_ERRORS 1.0

enum { FIT_ROUNDS = 10, REFIT_ROUNDS = 7, TRUSTED_DAYS = 14 };

/* The outlook from the first `days` days, or NULL if there is no memory. */
static const struct outlook *outlook_after(struct outlook_cache *cache, size_t days,
                                           enum shape shape)
{
    struct outlook **kept = &cache->by_day[days];

    if (!*kept && (*kept = arena_alloc(cache->arena, SHAPES, sizeof **kept)))
        outlooks_make(cache->calendar, days, 0, *kept);
    return *kept ? &(*kept)[shape] : NULL;
}

/* An outlook from very few days would be a poor likeness of the one that the plan will use. */
static size_t first_trial_day(size_t days)
{
    if (days >= (size_t)2 * DAYS_A_WEEK)
        return days > TRIAL_DAYS + DAYS_A_WEEK ? days - TRIAL_DAYS : DAYS_A_WEEK;
    return days >= 10 ? 3 : 1;
}

/* A day that stands in for another shows nothing new. It counts only if there is no other. */
static double weight_of_day(const struct calendar *calendar, size_t day)
{
    const struct slot *slots = calendar->slots + day * calendar->slots_a_day;
    double weight = 0;

    for (size_t slot = 0; slot < calendar->slots_a_day; slot++)
        weight += slots[slot].weight;
    return max_f64(weight / (double)calendar->slots_a_day, LEAST_WEIGHT);
}

static bool list_trials(struct outlook_cache *cache, size_t days, enum shape shape,
                        struct margin *margin)
{
    size_t slots = cache->calendar->slots_a_day;

    margin->trial_count = 0;
    for (size_t made = first_trial_day(days); made < days; made++) {
        /* Outlooks from neighbouring days are much alike, so with many, every other one will do. */
        if (days > (size_t)3 * DAYS_A_WEEK && made % 2 == 1)
            continue;

        const struct outlook *outlook = outlook_after(cache, made, shape);
        if (!outlook)
            return false;
        for (size_t day = made; day < min_size(made + DAYS_A_WEEK, days); day++)
            margin->trials[margin->trial_count++] = (struct trial){
                .work = outlook->work + (day - made) * slots,
                .scale = outlook->scale + (day - made) * slots,
                .actual = cache->calendar->slots + day * slots,
                .weekday = (size_t)floor_mod((int64_t)day - (int64_t)days, DAYS_A_WEEK),
                .weight = pow(FADE, (double)(days - day)) * weight_of_day(cache->calendar, day)};
    }
    return true;
}

static double error_of(const struct trial *trial, size_t slot)
{
    double error = 0;

    for (size_t part = 0; part < SLOT_PARTS; part++)
        error += slot_part_shares[part] * fabs(trial->actual[slot].parts[part] - trial->work[slot]);
    return error / trial->scale[slot];
}

/* Each time of day has few trials, so its error is smoothed, and pulled halfway to the mean. */
static void measure_errors(struct margin *margin, enum shape shape)
{
    size_t slots = margin->calendar->slots_a_day;
    double sums[MAX_SLOTS_A_DAY] = {0}, weight = 0, mean = 0;

    for (const struct trial *trial = margin->trials; trial < margin->trials + margin->trial_count;
         trial++) {
        weight += trial->weight;
        for (size_t slot = 0; slot < slots; slot++)
            sums[slot] += trial->weight * min_f64(error_of(trial, slot), 1);
    }
    for (size_t slot = 0; slot < slots; slot++)
        mean += sums[slot] / (double)slots;
    for (size_t slot = 0; slot < slots; slot++) {
        double smooth =
            (sums[(slot + slots - 1) % slots] + 2 * sums[slot] + sums[(slot + 1) % slots]) / 4;

        margin->error[slot] = (shape == SHAPE_FLAT ? mean : (mean + smooth) / 2) / weight;
    }
}

bool margin_begin(struct outlook_cache *cache, size_t days, enum shape shape,
                  const struct outlook *outlook, double max_unserved, struct margin *margin)
{
    const struct calendar *calendar = cache->calendar;
    size_t slots = calendar->slots_a_day;
    double work = 0, weight = 0, peak = 0;

    margin->calendar = calendar;
    margin->outlook = outlook;
    if (!list_trials(cache, days, shape, margin))
        return false;
    measure_errors(margin, shape);
    for (const struct trial *trial = margin->trials; trial < margin->trials + margin->trial_count;
         trial++) {
        weight += trial->weight;
        for (size_t slot = 0; slot < slots; slot++) {
            work += trial->weight * trial->actual[slot].mean;
            peak = max_f64(peak, trial->actual[slot].parts[0]);
        }
    }
    for (size_t slot = 0; slot < DAYS_A_WEEK * slots; slot++)
        peak = max_f64(peak, margin->outlook->work[slot]);
    margin->ceiling =
        min_f64(HEADROOM_OVER_PEAK * peak + 1, calendar->history.problem->max_servers.value);
    margin->allowed = max_unserved * work * CAUTION * sqrt(min_f64((double)days / TRUSTED_DAYS, 1));
    margin->day_limit = max_unserved * work / weight * WORST_DAY;
    return true;
}

static inline double servers_for(const struct margin *margin, double work, double spread)
{
    const rs_problem *problem = margin->calendar->history.problem;
    /* Adding almost 1 and then truncating rounds up, but forgives an error of rounding. */
    double floor =
        max_f64(work / problem->max_utilization + (1 - 1e-6), problem->min_servers.value);
    double wanted = min_f64(work + margin->errors * spread, margin->ceiling) + 0.5;

    return (int32_t)min_f64(max_f64(floor, wanted), problem->max_servers.value);
}

bool margin_is_enough(struct margin *margin, const double *extra)
{
    size_t slots = margin->calendar->slots_a_day;
    double unserved = 0, servers_run = 0, weight = 0, most = floor(margin->ceiling + 0.5);

    for (const struct trial *trial = margin->trials; trial < margin->trials + margin->trial_count;
         trial++) {
        double dropped = 0, run = 0;

        for (size_t slot = 0; slot < slots; slot++) {
            const double *parts = trial->actual[slot].parts;
            double servers =
                servers_for(margin, trial->work[slot], trial->scale[slot] * margin->error[slot]) +
                (extra ? extra[trial->weekday * slots + slot] : 0);

            run += servers;
            /* What max_servers cannot carry is left out, because no margin would serve it. */
            for (size_t part = 0; part < SLOT_PARTS && parts[part] > servers && most > servers;
                 part++)
                dropped += slot_part_shares[part] * (min_f64(parts[part], most) - servers);
        }
        unserved += trial->weight * min_f64(dropped, margin->day_limit);
        servers_run += trial->weight * run;
        weight += trial->weight;
    }
    margin->mean_servers = servers_run / weight / (double)slots;
    return unserved <= margin->allowed;
}

void margin_fit(struct margin *margin, const double *extra)
{
    double widest = extra ? margin->errors : WIDEST_MARGIN, low = 0, high = log1p(widest);

    for (int round = 0; round < (extra ? REFIT_ROUNDS : FIT_ROUNDS); round++) {
        double middle = (low + high) / 2;

        margin->errors = expm1(middle);
        if (margin_is_enough(margin, extra))
            high = middle;
        else
            low = middle;
    }
    margin->errors = high < log1p(widest) ? expm1(high) : widest;
    margin_is_enough(margin, extra);
}

int32_t margin_need(const struct margin *margin, size_t slot)
{
    const struct outlook *outlook = margin->outlook;

    return (int32_t)servers_for(margin, outlook->work[slot],
                                outlook->scale[slot] *
                                    margin->error[slot % margin->calendar->slots_a_day]);
}

double margin_for_event(const struct margin *margin, size_t slot)
{
    const struct outlook *outlook = margin->outlook;
    double spread = outlook->scale[slot] * margin->error[slot % margin->calendar->slots_a_day];
    double work = outlook->work[slot];

    return max_f64(work / margin->calendar->history.problem->max_utilization,
                   min_f64(work + (margin->errors + EVENT_ERRORS) * spread, margin->ceiling));
}
