#include "online/ceiling.h"

/* Hits for a ceiling to be likely, and to be proven. One hit that is all surprise counts as 1. */
#define LIKELY_HITS 2.0
#define PROVEN_HITS 4.0
#define REPORTED_HITS 3.0
#define LEAST_LIKELY_HIT 0.1

/* Evidence fades over this many boots, so that a wrongly proven ceiling is tried again. */
#define EVIDENCE_MEMORY 200.0

/* A release can change what a server carries, so the highest utilisation fades too. */
#define FADE_A_DAY 0.05

/* One reading far past a proven ceiling may be a glitch. A second one soon after is not. */
#define BREACHES_TO_DISPROVE 1.5

/* Without evidence, only a busy fleet is suspected. No capacity is overstated five times over. */
#define LOWEST_SUSPECTED 0.7
#define LOWEST_POSSIBLE 0.2

/* A run is probed on this much evidence: two falls, or from 6 to 12 flat boots. */
#define RUN_EVIDENCE 6.0
#define LEAST_EVIDENCE_A_BOOT 0.5

/* A change of this much is more than noise. A probe raises the count by over twice that. */
#define TELLING_CHANGE (2 * RS_NOISE_BAND)
#define PROBE_RISE (5 * RS_NOISE_BAND)

/* With a lag: the fall that makes us wary, and how far past `highest` to aim. */
#define TELLING_FALL 0.08
#define WARY_REACH 1.04

/* A trial is given up if it has not been obeyed after this many boots. */
#define TRIAL_BOOTS 4.0

/* Failed probes say nothing about a load that has since moved by this share. */
#define NEW_LEVEL 0.25

/* A proven ceiling moves by this share towards each reading near it, and so averages out noise. */
#define PROVEN_RATE 0.2

rs_ceiling rs_ceiling_begin(rs_timing timing, size_t lag_steps)
{
    double step_seconds = timing.step_seconds > 0 ? timing.step_seconds : RS_ASSUMED_STEP_SECONDS;

    return (rs_ceiling){.boot_steps = max_f64((double)rs_boot_steps(timing), 1),
                        .lag_steps = lag_steps,
                        .fade_a_step = FADE_A_DAY * min_f64(step_seconds / 86400, 1)};
}

static bool is_near(double utilization, double other, double band)
{
    return fabs(utilization - other) <= band * other;
}

/* From 0 to 1: how odd it is to land within one band, for a load that moves by this share. */
static double surprise(double share)
{
    return clamp_f64((share / RS_NOISE_BAND - 1) / 3, 0, 1);
}

bool rs_trial_goes_on(rs_trial *trial, const rs_ceiling *ceiling, rs_sighting before,
                      rs_sighting now)
{
    /* A load that lags may still be falling because of what came before the trial. */
    bool has_fallen =
        ceiling->lag_steps == 0 && now.work < trial->start.work * (1 - TELLING_CHANGE);

    if (now.ready >= trial->servers)
        trial->steps_obeyed++;
    else if (!(now.ready > before.ready))
        trial->idle_boots += 1 / ceiling->boot_steps;
    if (trial->steps_obeyed > ceiling->lag_steps || has_fallen || trial->idle_boots > TRIAL_BOOTS)
        trial->servers = 0;
    return trial->servers > 0;
}

static void begin_run(rs_ceiling *ceiling, double utilization)
{
    ceiling->run_utilization = utilization;
    ceiling->run_evidence = ceiling->probe.servers = 0;
}

/* If a flat load rises as soon as it is given more servers, it was capped. */
static void judge_probe(rs_ceiling *ceiling, rs_sighting before, rs_sighting now)
{
    rs_sighting start = ceiling->probe.start;
    double utilization = now.work / now.ready;
    bool is_disproved = utilization > ceiling->run_utilization * (1 + TELLING_CHANGE);

    if (!is_disproved && now.ready > start.ready && now.work > start.work * (1 + TELLING_CHANGE)) {
        ceiling->highest = min_f64(ceiling->run_utilization, 1);
        ceiling->hits = max_f64(ceiling->hits, PROVEN_HITS + 1);
        ceiling->breaches = ceiling->failed_probes = 0;
        begin_run(ceiling, utilization);
    } else if (is_disproved || !rs_trial_goes_on(&ceiling->probe, ceiling, before, now)) {
        ceiling->failed_probes++;
        begin_run(ceiling, utilization);
    }
}

/* A load that falls with the count, or that stops moving, may be capped. */
static void follow_run(rs_ceiling *ceiling, rs_sighting before, rs_sighting now,
                       double usual_change)
{
    double utilization = now.work / now.ready, resized = now.ready / before.ready - 1;
    bool goes_on = utilization >= LOWEST_POSSIBLE &&
                   is_near(utilization, ceiling->run_utilization, RS_NOISE_BAND);

    if (fabs(now.work - ceiling->probe.start.work) > NEW_LEVEL * now.work)
        ceiling->failed_probes = 0;
    if (ceiling->probe.servers > 0) {
        judge_probe(ceiling, before, now);
    } else if (!goes_on) {
        begin_run(ceiling, utilization);
    } else if (resized < 0) {
        ceiling->run_evidence += min_f64(-resized / RS_NOISE_BAND, RUN_EVIDENCE / 2);
    } else if (utilization >= LOWEST_SUSPECTED * rs_ceiling_capacity(ceiling) ||
               now.ready - now.work < 1) {
        /* Any other fleet is about to shrink, which will tell more. Each failure adds patience. */
        double patience =
            ceiling->boot_steps * (1 + ceiling->failed_probes * ceiling->failed_probes);

        ceiling->run_evidence +=
            max_f64(surprise(usual_change / now.work), LEAST_EVIDENCE_A_BOOT) / patience;
    }
    if (ceiling->probe.servers == 0 && ceiling->run_evidence >= RUN_EVIDENCE)
        ceiling->probe = (rs_trial){.servers = now.ready * (1 + PROBE_RISE), .start = now};
}

/*
 * A load that lags is too blurred for a probe to prove much. So if it falls with the count, the
 * utilisation at which it did is taken as the highest, and from then on is raised only by degrees.
 */
static void follow_lagging_fall(rs_ceiling *ceiling, rs_sighting before, rs_sighting now)
{
    double utilization = now.work / now.ready, fall = 1 - now.ready / before.ready;
    bool fell_together = fall >= 0 && utilization >= LOWEST_POSSIBLE &&
                         is_near(utilization, before.work / before.ready, RS_NOISE_BAND + fall / 2);

    ceiling->shared_fall = fell_together ? ceiling->shared_fall + fall : 0;
    if (ceiling->shared_fall < TELLING_FALL)
        return;
    ceiling->shared_fall = 0;
    ceiling->is_wary = true;
    if (utilization < ceiling->highest * (1 - TELLING_CHANGE)) {
        ceiling->highest = utilization;
        ceiling->hits = ceiling->breaches = 0;
    }
}

/* A smooth load stays near its highest for many steps, and that proves nothing. */
static double weigh_hit(const rs_ceiling *ceiling, rs_sighting before, rs_sighting now,
                        double usual_change)
{
    double moved = now.work / before.work - 1, resized = now.ready / before.ready - 1;
    double moved_with_count = moved * resized > 0 ? min_f64(fabs(moved), fabs(resized)) : 0;

    /* Once a ceiling is likely the count moves less, so the evidence would stop growing. */
    double least = ceiling->hits >= LIKELY_HITS && moved_with_count > 0 ? LEAST_LIKELY_HIT : 0;

    return max_f64(surprise(max_f64(moved_with_count, usual_change / now.work)), least);
}

void rs_ceiling_learn(rs_ceiling *ceiling, rs_sighting before, rs_sighting now, double usual_change)
{
    double utilization = min_f64(now.work / now.ready, 1);
    double memory = 1 - 1 / (EVIDENCE_MEMORY * ceiling->boot_steps);

    ceiling->hits = ceiling->hits * memory + RS_TINY;
    ceiling->breaches = ceiling->breaches * memory + RS_TINY;
    ceiling->highest = ceiling->highest * (1 - ceiling->fade_a_step) + RS_TINY;
    ceiling->failed_probes = ceiling->failed_probes * memory + RS_TINY;
    follow_run(ceiling, before, now, usual_change);
    if (ceiling->lag_steps > 0)
        follow_lagging_fall(ceiling, before, now);

    bool is_proven = ceiling->hits >= PROVEN_HITS;
    if (utilization > ceiling->highest * (1 + (is_proven ? TELLING_CHANGE : RS_NOISE_BAND))) {
        ceiling->breaches++;
        if (is_proven && ceiling->lag_steps > 0 && ceiling->breaches > BREACHES_TO_DISPROVE) {
            /* A lagging reading is often low, so this only corrects the ceiling. */
            ceiling->highest = utilization;
        } else if (!is_proven || ceiling->breaches > BREACHES_TO_DISPROVE) {
            ceiling->highest = utilization;
            ceiling->hits = ceiling->breaches = 0;
        }
    } else if (utilization >= ceiling->highest * (1 - RS_NOISE_BAND)) {
        ceiling->highest = is_proven
                               ? ceiling->highest + PROVEN_RATE * (utilization - ceiling->highest)
                               : max_f64(ceiling->highest, utilization);
        ceiling->hits +=
            utilization >= LOWEST_POSSIBLE ? weigh_hit(ceiling, before, now, usual_change) : 0;
    }
}

double rs_ceiling_sure(const rs_ceiling *ceiling)
{
    return ceiling->hits >= LIKELY_HITS ? ceiling->highest : 1;
}

double rs_ceiling_suspected(const rs_ceiling *ceiling)
{
    return min_f64(max_f64(ceiling->highest, ceiling->is_wary ? 0 : LOWEST_SUSPECTED),
                   rs_ceiling_sure(ceiling));
}

double rs_ceiling_fewest_servers(const rs_ceiling *ceiling, double work)
{
    return max_f64(ceiling->probe.servers,
                   ceiling->is_wary ? work / (ceiling->highest * WARY_REACH) : 0);
}

double rs_ceiling_capacity(const rs_ceiling *ceiling)
{
    double doubt = clamp_f64((PROVEN_HITS - ceiling->hits) / (PROVEN_HITS - LIKELY_HITS), 0, 1);

    return 1 - (1 - ceiling->highest) * (1 - doubt);
}

double rs_ceiling_to_report(const rs_ceiling *ceiling)
{
    return ceiling->hits >= REPORTED_HITS && ceiling->highest < 1 - 2 * RS_NOISE_BAND
               ? ceiling->highest
               : 1;
}
