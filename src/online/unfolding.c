#include "online/unfolding.h"

#include <float.h>
#include <string.h>

bool rs_unfolding_begin(rs_run *run, const rs_scenario *other, rs_unfolding *unfolding)
{
    size_t steps = other->problem->steps;
    size_t delay = min_size(other->problem->rules.scale_down_delay_steps, steps);

    *unfolding = (rs_unfolding){.scenario = *other,
                                .problem = *other->problem,
                                .load = rs_run_alloc(run, steps, sizeof *unfolding->load)};
    if (!unfolding->load || !rs_window_begin(run, delay + 1, &unfolding->earlier_needs))
        return false;
    unfolding->problem.load = memset(unfolding->load, 0, steps * sizeof *unfolding->load);
    unfolding->problem.saturate = true;
    unfolding->scenario.problem = &unfolding->problem;
    unfolding->scenario.model = &unfolding->model;
    unfolding->scenario.unfolds = true;
    unfolding->scenario.unserved_load = NULL;
    unfolding->scenario.commitment = NULL;
    return rs_scenario_build_model(run, &unfolding->problem, &unfolding->model);
}

void rs_unfolding_free(rs_run *run, rs_unfolding *unfolding)
{
    rs_model_free(run, &unfolding->model);
    rs_run_free(run, unfolding->earlier_needs.entries);
    rs_run_free(run, unfolding->load);
}

bool rs_unfolding_set(rs_run *run, rs_unfolding *unfolding, size_t step, double load, double fewest)
{
    unfolding->load[step] = min_f64(load, DBL_MAX);
    return rs_bounds_revise(run, &unfolding->problem, step, rs_whole_servers(fewest),
                            &unfolding->earlier_needs, &unfolding->model);
}
