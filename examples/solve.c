/* cc solve.c $(pkg-config --cflags --libs rightsize) */
#include <rightsize/rightsize.h>
#include <stdio.h>

int main(void)
{
    const double load[] = {1, 3, 0.5, 0, 2.5, 0};
    int32_t servers[6];
    rs_problem problem = RS_PROBLEM_INIT;
    rs_result result;
    rs_error error;

    problem.load = load;
    problem.steps = 6;
    problem.max_servers.value = 4;
    problem.power_up_cost = 2.5;
    if (rs_solve(&problem, NULL, servers, &result, &error) != RS_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    for (size_t step = 0; step < problem.steps; step++)
        printf("%d ", servers[step]);
    printf("cost %g\n", result.cost.total);
    return 0;
}
