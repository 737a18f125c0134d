#include "online/minimums.h"

void rs_minimums_begin(rs_minimums *minimums, double highest)
{
    memset(minimums, 0, sizeof *minimums);
    minimums->spacing = max_f64(ceil(highest / (RS_MINIMUMS - 1)), 1);
    minimums->per_spacing = 1 / minimums->spacing;
}

/* Writes the sum for every minimum, and returns the total of its weights. */
static double evaluate(const rs_minimums *minimums, const rs_excess *excess, double *sums)
{
    double weight = 0, weighted_x = 0;

    for (size_t i = RS_MINIMUMS; i-- > 0;) {
        weight += excess->bins[i].weight;
        weighted_x += excess->bins[i].weighted_x;
        sums[i] = weighted_x - weight * (double)i * minimums->spacing;
    }
    return weight;
}

int32_t rs_minimums_find(const rs_minimums *minimums, const rs_model *model, double allowed_work,
                         double *extra_cost)
{
    double running[RS_MINIMUMS], rises[RS_MINIMUMS], shortfall[RS_MINIMUMS];
    double priced_steps = evaluate(minimums, &minimums->running, running);
    double idle_cost = rs_step_cost(&model->curve, 0, 1, 1), best = 0;

    evaluate(minimums, &minimums->rises, rises);
    evaluate(minimums, &minimums->shortfall, shortfall);
    *extra_cost = INFINITY;
    for (size_t i = 0; i < RS_MINIMUMS; i++) {
        double minimum = (double)i * minimums->spacing;
        double starts = max_f64(minimum - model->initial_servers, 0) + rises[i] - rises[0];
        double cost = idle_cost * (priced_steps * minimum + running[i] - running[0]) +
                      model->power_up_cost * starts;

        if ((shortfall[i] <= allowed_work || i + 1 == RS_MINIMUMS) && cost < *extra_cost) {
            *extra_cost = cost;
            best = minimum;
        }
    }
    return (int32_t)min_f64(best, model->largest_fleet);
}
