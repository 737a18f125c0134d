#include "online/meter.h"

/* In steps, and in rises. */
#define CHANGE_MEMORY 100.0
#define TAIL_MEMORY 10.0

/* As if this many rises had already stopped short, so that one or two cannot make a huge guess. */
#define PRIOR_ENDS 3.0

/* The first guess and the first rise are at least these. A smaller rise would be lost in noise. */
#define LEAST_EXCESS 0.01
#define LEAST_RISE 0.04

/* With no counts from earlier steps, the fleet may have been full for long. */
#define RISE_WITHOUT_HISTORY 0.5

/* Both grow by this factor in each boot that stays saturated, up to a doubling. */
#define GROWTH 3.0
#define BOOTS_TO_DOUBLING 5.0

/* A fleet with room stays this far below the ceiling, so that it does not look full. */
#define VISIBLE_UTILIZATION (1 - 1.2 * RS_NOISE_BAND)

rs_meter rs_meter_begin(rs_timing timing, size_t lag_steps)
{
    return (rs_meter){.ceiling = rs_ceiling_begin(timing, lag_steps), .last = {.work = NAN}};
}

static bool reaches(rs_sighting now, double utilization)
{
    return now.ready > 0 && now.work >= now.surely_ready * utilization * (1 - RS_NOISE_BAND);
}

/* The length over the ends is the usual estimate of a Pareto tail from samples that are cut off. */
static void learn_tail(rs_meter *meter, rs_sighting now, bool is_cut_off)
{
    double full = now.ready * rs_ceiling_sure(&meter->ceiling), memory = 1 - 1 / TAIL_MEMORY;
    double halfway = (meter->last.work + full) / 2;

    if (!(now.work > halfway && halfway < full))
        return;
    meter->tail_length =
        meter->tail_length * memory - rs_log_fraction(halfway / min_f64(now.work, full));
    meter->tail_ends = meter->tail_ends * memory + !is_cut_off + RS_TINY;
}

static void read_free_load(rs_meter *meter, rs_sighting now, rs_reading *reading)
{
    if (!isnan(meter->last.work)) {
        meter->changes_seen = min_f64(meter->changes_seen + 1, CHANGE_MEMORY);
        meter->usual_change +=
            (fabs(now.work - meter->last.work) - meter->usual_change) / meter->changes_seen +
            RS_TINY;
    }
    /* A reading lags behind a rise, so the fleet may seem to have room before it really has. */
    if (!rs_trial_goes_on(&meter->rise, &meter->ceiling, meter->last, now))
        meter->saturated_boots = 0;
    if (now.ready > 0)
        reading->servers = max_f64(
            reading->work / VISIBLE_UTILIZATION,
            max_f64(rs_ceiling_fewest_servers(&meter->ceiling, now.work), meter->rise.servers));
}

static void read_saturated_load(rs_meter *meter, rs_sighting now, bool may_learn,
                                rs_reading *reading)
{
    double boot_steps = meter->ceiling.boot_steps;
    double growth = rs_exp_minus(
        -min_f64(meter->saturated_boots, BOOTS_TO_DOUBLING) * rs_log_fraction(1 / GROWTH), 0);
    double excess = meter->tail_length / (meter->tail_ends + PRIOR_ENDS);
    double rise = max_f64(excess, isnan(meter->last.ready) ? RISE_WITHOUT_HISTORY : LEAST_RISE);

    reading->servers = max_f64(reading->work, now.surely_ready) * (1 + min_f64(rise * growth, 1));
    if (may_learn)
        meter->rise = (rs_trial){.servers = reading->servers, .start = now};
    /* A lagging load looks saturated for too long, so its guesses would be learnt as bursts. */
    if (may_learn && reading->is_sure && meter->ceiling.lag_steps == 0)
        reading->work *= 1 + min_f64(max_f64(excess, LEAST_EXCESS) * growth, 1);
    /* A mere suspicion grows only when more servers have come, and have been filled too. */
    if (may_learn &&
        (reading->is_sure || meter->saturated_boots == 0 || now.ready > meter->last.ready))
        meter->saturated_boots += reading->is_sure ? 1 / boot_steps : 1;
}

rs_reading rs_meter_read(rs_meter *meter, rs_sighting now)
{
    /* The count that carried the first step is gone from later histories, so it teaches nothing. */
    bool may_learn = meter->steps++ > 0 && now.ready > 0;
    const rs_ceiling *ceiling = &meter->ceiling;

    if (may_learn)
        rs_ceiling_learn(&meter->ceiling, meter->last, now, meter->usual_change);

    rs_reading reading = {.work = now.work / rs_ceiling_capacity(ceiling),
                          .is_saturated =
                              reaches(now, may_learn ? rs_ceiling_suspected(ceiling) : 1),
                          .is_sure = reaches(now, rs_ceiling_sure(ceiling))};
    if (may_learn && meter->saturated_boots == 0)
        learn_tail(meter, now, reading.is_sure);
    if (reading.is_saturated)
        read_saturated_load(meter, now, may_learn, &reading);
    else
        read_free_load(meter, now, &reading);
    /* With no server there would be no load to measure, and the fleet would never start again. */
    reading.servers = max_f64(reading.servers, 1);
    meter->last = now;
    return reading;
}
