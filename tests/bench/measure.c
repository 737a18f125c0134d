/*
 * Times one thing in-process, for bench.py: measure WHAT REQUEST.json
 * Prints the median seconds and the cost found, or nothing if this processor cannot run it.
 */
#include <stdio.h>
#include <stdlib.h>

#include "api/operations/prepare.h"
#include "api/request/read.h"
#include "base/clock.h"
#include "base/file.h"
#include "five_counts.h"
#include "reference.h"
#include "solver/solver.h"

enum { MOST_RUNS = 31, FEWEST_RUNS = 3 };
#define ENOUGH_SECONDS 0.6

/* The portable kernels again, with the compiler's vectoriser off. */
extern const rs_kernels rs_kernels_scalar;

struct subject {
    struct text request;
    rs_problem problem;
    rs_options options;
    const rs_kernels *kernels;
    int32_t *servers;
    double cost; /* where no schedule is left to price */
};

static void run_solver(struct subject *subject)
{
    rs_run run = rs_run_begin(&subject->options);
    rs_result result;

    run.kernels = subject->kernels;
    if (!rs_solve_run(&run, &subject->problem, subject->servers, &result))
        abort();
}

static void run_five_counts(struct subject *subject)
{
    five_counts_solve(&subject->problem, subject->servers);
}

static void run_shortest_path(struct subject *subject)
{
    subject->cost = reference_shortest_path(&subject->problem, false);
}

/* Reads the request and writes a schedule, solving nothing. */
static void run_jansson(struct subject *subject)
{
    json_t *request = json_loadb(subject->request.at, text_length(subject->request), 0, NULL);
    json_t *load = json_object_get(request, "load"), *servers = json_array();

    for (size_t step = 0; step < json_array_size(load); step++)
        json_array_append_new(
            servers, json_integer((json_int_t)json_number_value(json_array_get(load, step))));

    json_t *reply = json_pack("{so}", "servers", servers);
    free(json_dumps(reply, JSON_COMPACT));
    json_decref(reply);
    json_decref(request);
    subject->cost = 0;
}

/* The least that any reader must do: look at each byte. */
static void run_one_pass(struct subject *subject)
{
    uint32_t sum = 0;

    for (const char *at = subject->request.at; at < subject->request.end; at++)
        sum += (unsigned char)*at;
    subject->cost = sum;
}

static const rs_kernels *kernels_named(const char *name)
{
    size_t rank = 0;

    if (strcmp(name, "scalar") == 0)
        return &rs_kernels_scalar;
    while (strcmp(name, "best") != 0 && rs_kernels_supported(rank) &&
           strcmp(rs_kernels_supported(rank)->name, name) != 0)
        rank++;
    return rs_kernels_supported(rank);
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median_seconds(void (*run)(struct subject *), struct subject *subject)
{
    double seconds[MOST_RUNS], total = 0;
    size_t count = 0;

    while (count < FEWEST_RUNS || (count < MOST_RUNS && total < ENOUGH_SECONDS)) {
        double started = clock_now();

        run(subject);
        total += seconds[count++] = clock_now() - started;
    }
    qsort(seconds, count, sizeof *seconds, compare);
    return seconds[count / 2];
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(struct subject *);
    } rivals[] = {{"five_counts", run_five_counts},
                  {"shortest_path", run_shortest_path},
                  {"jansson", run_jansson},
                  {"one_pass", run_one_pass}};
    struct task task = {.limits = {.body_bytes = INT32_MAX, .steps = INT32_MAX, .nesting = 8}};
    struct buffer file = {.arena = &task.arena};
    struct subject subject = {.options = RS_OPTIONS_INIT, .cost = NAN};
    struct input input;

    if (argc != 3 || !file_load(&task, argv[2], INT32_MAX, &file))
        return EXIT_FAILURE;
    subject.request = buffer_contents(&file);

    struct api_request request = {.operation = &schedule_operation, .body = subject.request};
    struct answer answer = {.task = &task, .operation = request.operation, .input = &input};
    if (!input_read(&task, &request, &input) || !answer_prepare(&answer))
        return EXIT_FAILURE;
    subject.problem = answer.problem;
    subject.options.algorithm = (rs_algorithm)input.parameters.algorithm;
    subject.servers = arena_alloc(&task.arena, subject.problem.steps, sizeof *subject.servers);
    subject.kernels = kernels_named(argv[1]);

    void (*run)(struct subject *) = subject.kernels ? run_solver : NULL;
    for (size_t i = 0; i < ARRAY_LENGTH(rivals); i++)
        run = strcmp(argv[1], rivals[i].name) == 0 ? rivals[i].run : run;
    if (run && subject.servers) {
        double seconds = median_seconds(run, &subject);
        printf("%.9f %.17g\n", seconds,
               isnan(subject.cost) ? reference_schedule_cost(&subject.problem, subject.servers)
                                   : subject.cost);
    }
    arena_clear(&task.arena, NULL);
    return EXIT_SUCCESS;
}
