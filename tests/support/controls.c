#include "controls.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "solver/solver.h"

static struct controls unshared, *controls = &unshared;

__attribute__((constructor)) static void map_controls(void)
{
    const char *path = getenv(CONTROLS_VARIABLE);

    if (!path)
        return;

    int file = open(path, O_RDWR);
    controls = mmap(NULL, sizeof *controls, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (controls == MAP_FAILED)
        abort();
    close(file);
}

/* The linker's --wrap sends the program's calls here. NOLINTBEGIN(*-reserved-identifier,cert-dcl*)
 */
double __wrap_clock_now(void);
double __wrap_clock_now_coarse(void);
double __wrap_clock_wall_time(void);
bool __real_rs_solve_run(rs_run *run, const rs_problem *problem, int32_t *servers,
                         rs_result *result);
bool __wrap_rs_solve_run(rs_run *run, const rs_problem *problem, int32_t *servers,
                         rs_result *result);

double __wrap_clock_now(void)
{
    return (double)controls->elapsed_us / 1e6;
}

double __wrap_clock_now_coarse(void)
{
    return __wrap_clock_now();
}

double __wrap_clock_wall_time(void)
{
    return (double)controls->start_time + __wrap_clock_now();
}

/* While it waits it polls for cancellation, just as a long solve does. */
bool __wrap_rs_solve_run(rs_run *run, const rs_problem *problem, int32_t *servers,
                         rs_result *result)
{
    if (problem->power_up_cost == HELD_POWER_UP_COST) {
        controls->held++;
        while (!controls->gate_open && rs_run_poll(run))
            usleep(1000);
        controls->held--;
    }
    if (run->status != RS_OK || !__real_rs_solve_run(run, problem, servers, result))
        return false;
    if (problem->power_up_cost == CORRUPTED_POWER_UP_COST)
        servers[problem->steps - 1]--;
    return true;
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*) */
