/*
 * Missing samples do not show as missing at first. A rate reads too low while part of its window is
 * empty, and Prometheus repeats a counter's last sample. These functions undo that. Their arrays
 * have a value for each of evenly spaced points, and NaN where there is none.
 */
#ifndef POOLS_EDGES_H
#define POOLS_EDGES_H

#include "trace/recording.h"

/* How long Prometheus repeats the last sample of a series. */
enum { LOOKBACK_SECONDS = 300 };

/* A point's result depends on this many windows before it, and on one after it. */
enum { WINDOWS_LOOKED_BACK = 3 };

/*
 * Fills every dip that is not longer than a window of `window` points. A fall at the end, or before
 * a gap, might be such a dip, so it is held too. Points too soon after a long gap become NaN.
 */
void edges_fill_dips(const double *load, size_t points, size_t window, double *trusted);

/* Takes a counter's rates. Zeros that may come from a repeated sample get the rate round them. */
void edges_bridge_repeats(struct series *rates);

/*
 * How much lower the last point is because samples are missing, as when some pods are not scraped.
 * `samples` is the number in each point's window. The first `usual` points show what is normal.
 */
double edges_lost_load(const double *load, const double *samples, size_t points, size_t usual);

#endif
