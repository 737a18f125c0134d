/* The HPA of hpa.c for many settings at once. Only kernels_loops.c includes it. */
#ifndef RS_ONLINE_KERNELS_HPA_H
#define RS_ONLINE_KERNELS_HPA_H

#include "online/hpa.h"
#include "online/kernels.h"

/* A demand exactly at the tolerance is within it, however it was rounded. */
#define CLOSE_ENOUGH ((float)RS_HPA_TOLERANCE + 2 * RS_FLOAT_ERROR)

/* Like ceilf for a value that is not whole, in a form that every instruction set can vectorise. */
ALWAYS_INLINE float round_up(float value)
{
    const float no_fraction_above = 0x1p23F;

    return ((value + 0.5F) + no_fraction_above) - no_fraction_above;
}

ALWAYS_INLINE void slide_window(rs_lane_window *window, bool keeps_highest)
{
    float *older = (float *)window->older;

    if (--window->position > 0)
        return;
    window->position = window->length;
    for (size_t i = 2 * (size_t)RS_LANES, end = window->length * RS_LANES; i < end; i++)
        older[i] = keeps_highest ? max_f32(older[i], older[i - RS_LANES])
                                 : min_f32(older[i], older[i - RS_LANES]);
    memcpy(window->newer, older, sizeof window->newer);
}

ALWAYS_INLINE void sync_lanes(rs_hpa_lanes *restrict hpas, const rs_hpa_step *step, bool is_served,
                              bool boots_between_syncs)
{
    float *restrict desires = hpas->desires.older[hpas->desires.position - 1];
    float *restrict counts = hpas->counts.older[hpas->counts.position - 1];
    const float work = step->work, booting = step->booting_share;

    RS_INDEPENDENT_ITERATIONS
    for (size_t lane = 0; lane < RS_LANES; lane++) {
        float current = hpas->servers[lane];
        float highest = step->growth * max_f32(current, (current + 4) / 2);
        float seen = is_served ? min_f32(hpas->measured_ready[lane], work) : work;
        float demand = seen * hpas->per_utilization[lane];
        bool is_close = fabsf(demand - current) <= CLOSE_ENOUGH * current;
        float desired = is_close ? current : round_up(demand);
        float newer = max_f32(hpas->desires.newer[lane], desired);
        float kept = min_f32(max_f32(newer, desires[lane]), current);
        float raised = min_f32(desired, highest);
        float next = min_f32(max_f32(kept, max_f32(raised, hpas->fewest[lane])), step->most);

        hpas->desires.newer[lane] = newer;
        desires[RS_LANES + lane] = desired;
        hpas->servers[lane] = next;
        hpas->running[lane] += next;

        float ready_early = min_f32(hpas->ready[lane], next);
        float steady = min_f32(hpas->counts.newer[lane], next);
        float ready = min_f32(steady, counts[lane]);
        float shortfall = work - min_f32(work, ready_early);

        if (boots_between_syncs)
            shortfall = booting * shortfall + (1 - booting) * (work - min_f32(work, ready));
        hpas->counts.newer[lane] = steady;
        counts[RS_LANES + lane] = next;
        hpas->ready[lane] = ready;
        if (is_served)
            hpas->measured_ready[lane] = boots_between_syncs ? ready : ready_early;
        hpas->shortfall[lane] += shortfall;
    }
    slide_window(&hpas->desires, true);
    slide_window(&hpas->counts, false);
}

/* Within one step a count hardly ever moves both ways, so its starts are its net rise. */
ALWAYS_INLINE void total_lanes(rs_hpa_lanes *restrict hpas, const rs_hpa_step *step)
{
    const float per_sync = 1 / (float)step->syncs;
    uint32_t marks = 0;

    RS_INDEPENDENT_ITERATIONS
    for (uint32_t lane = 0; lane < RS_LANES; lane++) {
        float running = hpas->running[lane] *= per_sync;
        float shortfall = hpas->shortfall[lane] *= per_sync;
        float started = hpas->servers[lane] - min_f32(hpas->servers[lane], hpas->before[lane]);

        hpas->servers_cost[lane] += step->price * running;
        hpas->shortfall_cost[lane] += step->price * shortfall;
        hpas->power_ups[lane] += started;
        hpas->unserved_work[lane] += shortfall;
        marks |= ((shortfall > 0 ? 1U : 0) | (started > 0 ? 1U << RS_LANES : 0)) << lane;
    }
    hpas->short_lanes = marks % (1U << RS_LANES);
    hpas->rising_lanes = marks >> RS_LANES;
}

/* Each sync waits for the one before, so the groups take turns to keep the processor busy. */
static void advance_hpas(rs_hpa_lanes *groups, size_t count, const rs_hpa_step *shared)
{
    const rs_hpa_step step = *shared;

    for (rs_hpa_lanes *hpas = groups; hpas < groups + count; hpas++) {
        RS_INDEPENDENT_ITERATIONS
        for (size_t lane = 0; lane < RS_LANES; lane++) {
            hpas->running[lane] = hpas->shortfall[lane] = 0;
            hpas->before[lane] = hpas->servers[lane];
            hpas->ready_before[lane] = hpas->ready[lane];
            hpas->fewest[lane] = max_f32(hpas->min_servers[lane], step.fewest);
        }
    }
    for (size_t sync = 0; sync < step.syncs; sync++) {
        for (size_t i = 0; i < count; i++) {
            /* Constant arguments give the common cases shorter loops of their own. */
            if (step.booting_share < 1)
                sync_lanes(&groups[i], &step, step.is_served, true);
            else if (step.is_served)
                sync_lanes(&groups[i], &step, true, false);
            else
                sync_lanes(&groups[i], &step, false, false);
        }
    }
    for (size_t i = 0; i < count; i++)
        total_lanes(&groups[i], &step);
}

#endif
