#include "online/contest.h"

void rs_contest_begin(rs_contest *contest, const rs_scenario *scenario, int32_t largest_fleet)
{
    double peak = 0, total = 0, over_fleet = 0;

    for (size_t step = 0; step < scenario->model->steps; step++) {
        double work = scenario->problem->load[step] / scenario->problem->server_capacity;

        total += work;
        over_fleet += max_f64(work - largest_fleet, 0);
        peak = max_f64(peak, work);
    }
    contest->has_best = false;
    contest->total_work = total;
    contest->highest_need = (int32_t)min_f64(ceil(peak), largest_fleet);
    contest->unavoidable = over_fleet > 0 ? over_fleet / total : 0;
}

void rs_contest_offer(rs_contest *contest, const rs_outcome *outcome)
{
    for (size_t i = 0; i < contest->count; i++) {
        rs_outcome *best = &contest->best[i];
        double target = rs_contest_target(contest, i);
        double miss = max_f64(outcome->unserved.total - target, 0);
        double best_miss = contest->has_best ? max_f64(best->unserved.total - target, 0) : INFINITY;
        /* Without a margin, the winner of a tie would depend on the currency. */
        double to_beat = best->cost.total - RS_ROUNDING_TOLERANCE * fabs(best->cost.total);

        if (miss < best_miss || (miss == best_miss && outcome->cost.total < to_beat))
            *best = *outcome;
    }
    contest->has_best = true;
}
