/*
 * Albers and Quedenfeld's O(T log m) method, as a rival to time: a shortest path over five counts
 * a step, centred on the last round's schedule, with their spacing halved each round. It gets the
 * same compiler flags as our portable code, one division a count, and no other feature to pay for.
 */
#include "five_counts.h"

#include <stdlib.h>

enum { COUNTS = 5 };

static double step_cost(const rs_problem *problem, double load, double servers)
{
    const double past_the_fleet = 1e9; /* a steep slope pads the fleet to a power of two */
    double surplus = servers - problem->max_servers.value;
    double rise = problem->peak_cost - problem->idle_cost;
    double cost = problem->idle_cost * servers + rise * load * load / (servers > 1 ? servers : 1);

    cost += surplus > 0 ? past_the_fleet * surplus : 0;
    return servers < load * (1 - 1e-12) ? INFINITY : cost;
}

static void refine(const rs_problem *problem, int32_t spacing, int32_t *servers,
                   uint8_t (*origin)[COUNTS])
{
    double reached[COUNTS] = {0}, before[COUNTS] = {0};
    int place = 0;

    for (size_t step = 0; step < problem->steps; step++) {
        double count[COUNTS], cost[COUNTS];

        for (int j = 0; j < COUNTS; j++) {
            double best = INFINITY;
            int best_origin = 0;

            count[j] = servers[step] + (j - 2.0) * spacing;
            for (int i = 0; i < COUNTS; i++) {
                double started = count[j] - before[i];
                double way =
                    reached[i] + problem->power_up_cost * (0.5 * (started + fabs(started)));

                best_origin = way < best ? i : best_origin;
                best = way < best ? way : best;
            }
            cost[j] = best + step_cost(problem, problem->load[step], count[j]);
            origin[step][j] = (uint8_t)best_origin;
        }
        for (int j = 0; j < COUNTS; j++) {
            reached[j] = cost[j];
            before[j] = count[j];
        }
    }
    for (int j = 1; j < COUNTS; j++)
        place = reached[j] < reached[place] ? j : place;
    for (size_t step = problem->steps; step-- > 0; place = origin[step][place])
        servers[step] += (place - 2) * spacing;
}

void five_counts_solve(const rs_problem *problem, int32_t *servers)
{
    uint8_t(*origin)[COUNTS] = calloc(problem->steps, sizeof *origin);
    int32_t spacing = 1;

    if (!origin)
        abort();
    while (4.0 * spacing < problem->max_servers.value)
        spacing *= 2;
    for (size_t step = 0; step < problem->steps; step++)
        servers[step] = 2 * spacing;
    for (; spacing > 0; spacing /= 2)
        refine(problem, spacing, servers, origin);
    free(origin);
}
