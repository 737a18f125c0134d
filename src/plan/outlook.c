#include "plan/outlook.h"

#include "online/season.h"

/* How much the latest day or week counts. */
#define LEVEL_RATE 0.25
#define DAY_RATE 0.12
#define WEEK_RATE 0.2

/* A value may lie this many median deviations from the median. That is 3 standard deviations. */
#define OUTLIER_DEVIATIONS 4.5

#define TINY 1e-12

enum {
    RECENT_DAYS = 28,
    MAX_DAYS = LEARNT_WEEKS * DAYS_A_WEEK,
    MAX_VALUES = MAX_DAYS * MAX_SLOTS_A_DAY
};

static double median(const double *values, size_t count, size_t stride)
{
    double sorted[2 * RECENT_DAYS] = {0};

    for (size_t i = 0; i < count; i++) {
        double value = values[i * stride];
        size_t place = i;

        for (; place > 0 && sorted[place - 1] > value; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = value;
    }
    return (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
}

static double median_deviation(const double *values, size_t count, size_t stride, double centre)
{
    double deviations[2 * RECENT_DAYS];

    for (size_t i = 0; i < count; i++)
        deviations[i] = fabs(values[i * stride] - centre);
    return median(deviations, count, 1);
}

static double mean(const double *values, size_t count)
{
    double sum = 0;

    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum / (double)count;
}

static void scale_to_mean_of_one(double *values, size_t count)
{
    double average = mean(values, count);

    for (size_t i = 0; i < count; i++)
        values[i] = average > TINY ? values[i] / average : 1;
}

/* `values` has `periods` rows of `length` ratios, the oldest first. */
static void learn_shape(const double *values, size_t periods, size_t length, double rate,
                        double *shape)
{
    rs_phase phases[MAX_SLOTS];
    rs_season season = {.period = length, .phases = memset(phases, 0, length * sizeof *phases)};
    double deviation = 0;

    for (size_t i = 0; i < length; i++) {
        shape[i] = median(values + i, periods, length);
        deviation += median_deviation(values + i, periods, length, shape[i]) / (double)length;
    }
    for (const double *row = values; row < values + periods * length; row += length) {
        for (size_t i = 0; i < length; i++) {
            double reach = OUTLIER_DEVIATIONS * deviation * sqrt(shape[i] + 0.05), value = row[i];

            if (periods > 2)
                value = clamp_f64(value, shape[i] - reach, shape[i] + reach);
            else if (value < shape[i] / 2) /* two cannot outvote each other, so trust the higher */
                value = 2 * shape[i] - value;
            rs_season_learn(&season, rate, rate, (rs_phase){.value = value});
        }
    }
    for (size_t i = 0; i < length; i++)
        shape[i] = phases[i].value;
}

/* The median growth a day between like weekdays, shrunk towards 0 where those disagree. */
static double find_trend(const double *levels, size_t days)
{
    double slopes[2 * RECENT_DAYS];
    size_t count = 0;

    if (days < (size_t)2 * DAYS_A_WEEK)
        return 0;
    for (size_t apart = DAYS_A_WEEK; apart < days; apart += DAYS_A_WEEK)
        for (size_t day = apart; day < days; day++)
            slopes[count++] = (levels[day] - levels[day - apart]) / (double)apart;

    double slope = median(slopes, count, 1),
           noise = 1.5 * median_deviation(slopes, count, 1, slope);
    return slope * slope * slope / (slope * slope + noise * noise + TINY * TINY);
}

/* The level of the last day, with its trend. */
static double find_level(double *levels, size_t days, double trend)
{
    size_t week = min_size(days, DAYS_A_WEEK), fortnight = min_size(days, (size_t)2 * DAYS_A_WEEK);
    double level = 0;

    for (size_t day = 0; day < days; day++)
        levels[day] += trend * (double)(days - 1 - day);

    double centre = median(levels + days - week, week, 1);
    double reach =
        OUTLIER_DEVIATIONS * median_deviation(levels + days - fortnight, fortnight, 1, centre);
    for (size_t day = 0; day < days; day++)
        rs_average_in(&level, rs_learning_rate(LEVEL_RATE, day),
                      clamp_f64(levels[day], centre - reach, centre + reach));
    return level;
}

/* What the days before an outlook were like. The weekly parts start with the outlook's weekday. */
struct pattern {
    size_t slots, days;
    double day_means[MAX_DAYS];
    double daily[MAX_SLOTS_A_DAY], weekly[MAX_SLOTS], weekdays[DAYS_A_WEEK];
};

static void learn_pattern(const struct calendar *calendar, size_t end, struct pattern *pattern)
{
    size_t slots = calendar->slots_a_day, weeks = min_size(end / DAYS_A_WEEK, LEARNT_WEEKS);
    size_t days = weeks > 0 ? weeks * DAYS_A_WEEK : end, recent = min_size(days, RECENT_DAYS);
    double ratios[MAX_VALUES], day_ratios[MAX_DAYS];

    pattern->slots = slots;
    pattern->days = days;
    for (size_t day = 0; day < days; day++) {
        double *row = ratios + day * slots;

        for (size_t i = 0; i < slots; i++)
            row[i] = calendar->slots[(end - days + day) * slots + i].mean;
        pattern->day_means[day] = day_ratios[day] = mean(row, slots);
        scale_to_mean_of_one(row, slots);
    }
    learn_shape(ratios + (days - recent) * slots, recent, slots, DAY_RATE, pattern->daily);
    scale_to_mean_of_one(pattern->daily, slots);
    for (size_t day = 0; day < DAYS_A_WEEK; day++) {
        pattern->weekdays[day] = 1;
        memcpy(pattern->weekly + day * slots, pattern->daily, slots * sizeof *pattern->daily);
    }
    if (weeks == 0)
        return;

    double trend = find_trend(pattern->day_means + days - recent, recent);
    for (size_t day = 0; day < days; day++)
        day_ratios[day] = max_f64(
            day_ratios[day] - (day_ratios[day] > 0) * trend * ((double)(day % DAYS_A_WEEK) - 3), 0);
    for (size_t week = 0; week < weeks; week++)
        scale_to_mean_of_one(day_ratios + week * DAYS_A_WEEK, DAYS_A_WEEK);
    learn_shape(day_ratios, weeks, DAYS_A_WEEK, WEEK_RATE, pattern->weekdays);
    learn_shape(ratios, weeks, DAYS_A_WEEK * slots, WEEK_RATE, pattern->weekly);
    scale_to_mean_of_one(pattern->weekdays, DAYS_A_WEEK);
    for (size_t day = 0; day < DAYS_A_WEEK; day++)
        scale_to_mean_of_one(pattern->weekly + day * slots, slots);
}

static void make_outlook(const struct pattern *pattern, enum shape shape, size_t days_skipped,
                         struct outlook *outlook)
{
    static const double weekly_weights[SHAPES] = {[SHAPE_BLENDED] = 0.5, [SHAPE_WEEKLY] = 1};
    size_t slots = pattern->slots, days = min_size(pattern->days, RECENT_DAYS),
           first = pattern->days - days;
    double weight = weekly_weights[shape], factors[DAYS_A_WEEK], levels[RECENT_DAYS];

    for (size_t day = 0; day < DAYS_A_WEEK; day++)
        factors[day] = weight > 0 ? pattern->weekdays[day] : 1;
    /* A day that is usually empty says nothing about the level. */
    for (size_t day = 0; day < days; day++) {
        double factor = factors[(first + day) % DAYS_A_WEEK];

        levels[day] = factor > 0.05 ? pattern->day_means[first + day] / factor
                                    : mean(pattern->day_means + first, days);
    }

    double trend = find_trend(levels, days), level = find_level(levels, days, trend);
    double least_scale = mean(pattern->day_means + first, days) / 4 + TINY;
    /* Across days of which nothing is known, a rise is taken to have gone on, and a fall not. */
    level += max_f64(trend, 0) * (double)days_skipped;
    for (size_t day = 0; day < DAYS_A_WEEK; day++) {
        /* A timetable for one day has one level, which is that of the middle of the week. */
        double ahead = weight > 0 ? (double)day + 1 : (DAYS_A_WEEK + 1) / 2.0;
        double day_mean = max_f64(level + trend * ahead, 0) * factors[day],
               size = max_f64(day_mean, least_scale);

        for (size_t i = 0, slot = day * slots; i < slots; i++, slot++) {
            double ratio = shape == SHAPE_FLAT
                               ? 1
                               : (1 - weight) * pattern->daily[i] + weight * pattern->weekly[slot];

            outlook->work[slot] = day_mean * ratio;
            outlook->scale[slot] = size * sqrt(ratio + 0.05);
        }
    }
}

void outlooks_make(const struct calendar *calendar, size_t days, size_t days_skipped,
                   struct outlook outlooks[SHAPES])
{
    struct pattern pattern;

    learn_pattern(calendar, days, &pattern);
    for (enum shape shape = 0; shape < SHAPES; shape++)
        make_outlook(&pattern, shape, days_skipped, &outlooks[shape]);
}
