/* The library's entry point: build the model, pick a method, and price what it finds. */
#include "solver/solve.h"

#include <assert.h>

#include "solver/build.h"
#include "solver/methods.h"

/* Released programs allocate these, so they must never grow. */
_Static_assert(sizeof(void *) != 8 || (sizeof(rs_result) == 144 && sizeof(rs_error) == 272),
               "add new outputs through a new function");

static bool solve_model(rs_run *run, const rs_model *model, int32_t *servers, rs_result *result)
{
    *result = (rs_result){.method = "linear",
                          .guarantee = 1,
                          .overloaded_steps = model->overloaded_steps,
                          .first_overloaded_step = model->first_overloaded_step,
                          .cut_load = model->cut_load};
    if (run->options.algorithm == RS_APPROX) {
        if (!rs_approx_check_rules(run, &model->rules))
            return false;
        result->method = "powers_of_two";
        result->unproven_because = rs_approx_unproven_reason(model);
        result->guarantee = result->unproven_because ? 0 : 4;
    }
    if (model->steps == 0)
        return true;
    return (run->options.algorithm == RS_APPROX
                ? rs_approx_solve(run, model, servers)
                : rs_ruled_solve(run, model, servers, &result->method)) &&
           rs_model_cost(run, model, servers, result);
}

static bool check_options(rs_run *run)
{
    const rs_options *options = &run->options;

    if (options->version != 1 || !options->allocate != !options->release)
        return rs_run_fail(run, RS_INVALID, NULL, RS_NO_STEP,
                           "start the options from RS_OPTIONS_INIT, and set both allocate and "
                           "release or neither");
    if (options->algorithm != RS_EXACT && options->algorithm != RS_APPROX)
        return rs_run_fail(run, RS_INVALID, "algorithm", RS_NO_STEP,
                           "algorithm must be RS_EXACT or RS_APPROX");
    return true;
}

bool rs_solve_run(rs_run *run, const rs_problem *problem, int32_t *servers, rs_result *result)
{
    rs_model model;

    if (!check_options(run))
        return false;

    bool solved = rs_model_build(run, problem, &model) && solve_model(run, &model, servers, result);
    rs_model_free(run, &model);
    assert(solved == (run->status == RS_OK));
    return solved;
}

rs_status rs_solve(const rs_problem *problem, const rs_options *options, int32_t *servers,
                   rs_result *result, rs_error *error)
{
    rs_run run = rs_run_begin(options);
    rs_problem upgraded = RS_PROBLEM_INIT;

    /* A program that was built with version 1 has no room for the rules. */
    if (problem && problem->version == 1) {
        problem = memcpy(&upgraded, problem, offsetof(rs_problem, rules));
        upgraded.version = 2;
    }
    if (problem && result && (servers || problem->steps == 0))
        rs_solve_run(&run, problem, servers, result);
    else
        rs_run_fail(&run, RS_INVALID, NULL, RS_NO_STEP,
                    "problem, servers and result must not be NULL");
    if (error)
        *error = run.error;
    return run.status;
}

const char *rs_version(void)
{
    return RS_VERSION;
}
