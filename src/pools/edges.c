#include "pools/edges.h"

#include <math.h>

#include "base/minmax.h"

/* Fewer samples than usual by less than this share may be chance, or the rounding of a sum. */
#define SAMPLE_TOLERANCE 0.005

static double highest(const double *values, size_t first, size_t end)
{
    double found = NAN;

    for (size_t i = first; i < end; i++)
        found = fmax(found, values[i]);
    return found;
}

/* Each point gets the lowest peak of the whole windows that hold it, so a lasting fall is kept. */
static void fill_stretch(const double *load, size_t first, size_t end, size_t window,
                         double *trusted)
{
    for (size_t start = first; start + window < end; start++) {
        double peak = highest(load, start, start + window + 1);

        for (size_t point = start; point <= start + window; point++)
            trusted[point] = fmin(trusted[point], peak);
    }
}

void edges_fill_dips(const double *load, size_t points, size_t window, double *trusted)
{
    for (size_t point = 0; point < points; point++)
        trusted[point] = NAN;
    for (size_t first = 0, end = 0; first < points; first = end + 1) {
        for (end = first; end < points && !isnan(load[end]);)
            end++;
        if (end - first > window) {
            fill_stretch(load, first, end, window, trusted);
        } else if (end > first &&
                   !isnan(highest(load, first - min_size(first, window + 1), first))) {
            /* After a short gap, the last good value is before the dip that led into that gap. */
            double before =
                highest(load, first - min_size(first, WINDOWS_LOOKED_BACK * window), end);

            for (size_t point = first; point < end; point++)
                trusted[point] = before;
        }
    }
}

/* The zeros are rates[first] to rates[end - 1], and there is a rate before them. */
static void bridge(struct sample *rates, size_t first, size_t end, size_t count)
{
    /* The rate just before them may be low too, because the samples stopped partway through it. */
    double rate = fmax(rates[first - 1].value, first > 1 ? rates[first - 2].value : 0);

    /* If the counter goes on, its next rise holds everything since its last real sample. */
    if (end < count) {
        rate = rates[end].value * (double)(rates[end].time - rates[end - 1].time) /
               (double)(rates[end].time - rates[first - 1].time);
        rates[end].value = rate;
    }
    for (size_t i = first; i < end; i++)
        rates[i].value = rate;
}

void edges_bridge_repeats(struct series *rates)
{
    struct sample *samples = series_samples(rates);
    size_t count = series_length(rates);

    for (size_t first = 1, end = 1; first < count; first = end + 1) {
        for (end = first; end < count && samples[end].value == 0;)
            end++;
        if (end > first && samples[first - 1].value > 0 &&
            samples[end - 1].time - samples[first - 1].time <= LOOKBACK_SECONDS * 1000)
            bridge(samples, first, end, count);
    }
}

/* Stopping a pod also leaves fewer samples, but then its load moves to others and is not lost. */
double edges_lost_load(const double *load, const double *samples, size_t points, size_t usual)
{
    double fewest_usual = INFINITY, lost = 0;

    for (size_t point = 0; point < min_size(usual, points); point++)
        fewest_usual = fmin(fewest_usual, samples[point] * (1 - SAMPLE_TOLERANCE));
    for (size_t point = max_size(usual, 1); point < points; point++) {
        double now = fmax(samples[point], 0), before = fmax(samples[point - 1], 0);
        double fall = load[point - 1] - load[point];

        if (now >= fewest_usual)
            lost = 0;
        else if (now != before && !isnan(fall))
            lost = fmax(lost + (now < before ? fall : fmin(fall, 0)), 0);
    }
    return lost;
}
