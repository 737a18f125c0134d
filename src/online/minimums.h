/*
 * From one simulation, estimates what every higher minimum count would have cost and dropped.
 *
 * With a minimum of N, a fleet that ran x servers would have run about max(x, N). So each total is
 * a sum of terms max(x - N, 0), and sums of those for every N fit in a histogram of x.
 */
#ifndef RS_ONLINE_MINIMUMS_H
#define RS_ONLINE_MINIMUMS_H

#include "solver/solver.h"

enum { RS_MINIMUMS = 512 };

/* A sum of terms weight * max(x - N, 0), as a function of N. */
typedef struct rs_excess {
    struct {
        double weight, weighted_x;
    } bins[RS_MINIMUMS]; /* by the highest N that x reaches */
} rs_excess;

typedef struct rs_minimums {
    double spacing, per_spacing; /* minimum number i is i * spacing */
    rs_excess running, rises, shortfall;
} rs_minimums;

/* Covers the minimums from 0 to at least `highest`. */
void rs_minimums_begin(rs_minimums *minimums, double highest);

/*
 * Finds the cheapest minimum whose unserved work is at most `allowed_work`. `extra_cost` is what it
 * adds to the simulated cost, counting the extra servers as idle.
 */
int32_t rs_minimums_find(const rs_minimums *minimums, const rs_model *model, double allowed_work,
                         double *extra_cost);

static inline void rs_excess_add(const rs_minimums *minimums, rs_excess *excess, double x,
                                 double weight)
{
    int index = (int)min_f64(x * minimums->per_spacing, RS_MINIMUMS - 1);

    excess->bins[index].weight += weight;
    excess->bins[index].weighted_x += weight * x;
}

/* `priced_steps` is the time in steps, multiplied by the price. */
static inline void rs_minimums_add_running(rs_minimums *minimums, double servers,
                                           double priced_steps)
{
    rs_excess_add(minimums, &minimums->running, servers, priced_steps);
}

static inline void rs_minimums_add_rise(rs_minimums *minimums, double from, double to)
{
    rs_excess_add(minimums, &minimums->rises, to, 1);
    rs_excess_add(minimums, &minimums->rises, from, -1);
}

static inline void rs_minimums_add_shortfall(rs_minimums *minimums, double ready, double work,
                                             double steps)
{
    rs_excess_add(minimums, &minimums->shortfall, work, steps);
    rs_excess_add(minimums, &minimums->shortfall, ready, -steps);
}

#endif
