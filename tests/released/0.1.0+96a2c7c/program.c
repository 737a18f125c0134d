/*
 * A program written against the second release, which added rules, and compiled with its headers.
 * The problem ends at an inaccessible page, so the library crashes if it reads past the end.
 */
#include <rightsize/rightsize.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

enum { STEPS = 8 };

static void solve(const char *name, rs_problem *problem, rs_rules rules)
{
    int32_t servers[STEPS];
    rs_result result;
    rs_error error;

    problem->rules = rules;

    rs_status status = rs_solve(problem, NULL, servers, &result, &error);
    printf("%s: status=%d", name, (int)status);
    if (status != RS_OK) {
        printf(" field=%s step=%ld\n", error.field ? error.field : "-", (long)error.step);
        return;
    }
    for (size_t step = 0; step < STEPS; step++)
        printf(" %d", servers[step]);
    printf(" cost=%.9g static=%.9g follow=%.9g cut=%g\n", result.cost.total,
           result.static_baseline.total, result.follow_load_baseline.total, result.cut_load);
}

int main(void)
{
    static const double load[STEPS] = {1, 7, 0.5, 0, 0, 0, 4.5, 0};
    static const int32_t allowed[] = {0, 3, 5, 9};
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    rs_rules rules = RS_RULES_INIT;

    if (pages == MAP_FAILED || mprotect(pages + page, page, PROT_NONE) != 0)
        return 1;

    rs_problem *problem = (rs_problem *)(pages + page) - 1;
    *problem = (rs_problem)RS_PROBLEM_INIT;
    problem->load = load;
    problem->steps = STEPS;
    problem->max_servers.value = 12;
    problem->power_up_cost = 1.5;
    solve("no rules", problem, rules);
    rules.spare_servers = 1;
    rules.scale_down_delay_steps = 1;
    solve("spare and delay", problem, rules);
    rules.max_scale_up = 3;
    rules.max_scale_down = 2;
    solve("and rates", problem, rules);
    rules.server_multiple = 2;
    solve("and a multiple", problem, rules);

    rules = (rs_rules)RS_RULES_INIT;
    rules.allowed_servers = allowed;
    rules.allowed_count = 4;
    solve("allowed", problem, rules);
    rules.allowed_count = 3;
    solve("infeasible", problem, rules);
    problem->saturate = true;
    solve("saturated", problem, rules);
    return 0;
}
