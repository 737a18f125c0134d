#include "scan/past.h"

#include <math.h>

#include "base/minmax.h"
#include "trace/grid/grid.h"

double newest_of(const double *values, size_t count)
{
    while (values && count-- > 0)
        if (!isnan(values[count]))
            return values[count];
    return NAN;
}

bool past_make(struct arena *arena, const struct cluster *cluster, const struct workload *workload,
               struct past *past)
{
    size_t all = cluster->steps.count, hours = cluster->hours.count, first = 0;
    double request = newest_of(workload->cpu_request, hours);

    while (first < all && isnan(workload->cpu[first]))
        first++;
    *past = (struct past){.first = first,
                          .steps = all - first,
                          .load = workload->cpu + first,
                          .replicas = workload->replicas + first,
                          .servers = arena_alloc(arena, all, sizeof *past->servers)};
    for (size_t step = 0; step < past->steps; step++) {
        if (isnan(past->load[step]) && past->replicas[step] == 0)
            past->load[step] = 0;
        past->measured_steps += !isnan(past->load[step]) && !isnan(past->replicas[step]);
    }
    grid_fill_gaps(past->load, past->steps);
    grid_fill_gaps(past->replicas, past->steps);
    grid_fill_gaps(workload->cpu_request, hours);
    for (size_t step = 0; past->servers && step < past->steps; step++) {
        size_t hours_ago = (size_t)((cluster->steps.end - time_at(cluster->steps, first + step)) /
                                    cluster->hours.step);
        double size = workload->cpu_request[hours - 1 - min_size(hours_ago, hours - 1)] / request;

        past->request_has_changed |= fabs(size - 1) > 1e-6;
        past->servers[step] = fmax(round(past->replicas[step] * size), past->replicas[step] > 0);
    }
    return past->servers != NULL;
}

void past_draw(const struct cluster *cluster, const struct past *past, struct chart *chart)
{
    size_t stride = max_size((past->steps + CHART_POINTS - 1) / CHART_POINTS, 1);

    *chart = (struct chart){.start = time_at(cluster->steps, past->first) - cluster->steps.step,
                            .step_seconds = (int64_t)stride * cluster->steps.step,
                            .points = (past->steps + stride - 1) / stride};
    for (size_t step = 0; step < past->steps; step++) {
        chart->load[step / stride] = fmaxf(chart->load[step / stride], (float)past->load[step]);
        chart->servers[step / stride] =
            fmaxf(chart->servers[step / stride], (float)past->replicas[step]);
    }
}
