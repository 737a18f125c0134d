#include "online/panel.h"
#include "online/replay.h"

/* The most servers that any of `count` loads needs, whatever the bounds. */
static int32_t peak_need(const rs_run *run, const rs_problem *history, const double *load,
                         size_t count)
{
    rs_problem problem = *history;
    int32_t peak = 0, need;

    problem.load = load;
    for (size_t step = 0; step < count; step++) {
        run->kernels->needs(&problem, step, 1, &need);
        peak = rs_more(peak, need);
    }
    return peak;
}

static int32_t forecast_need(const rs_run *run, const rs_problem *history,
                             const rs_question *question, size_t horizon)
{
    return peak_need(run, history, question->forecast,
                     rs_shorter(horizon, question->forecast_steps));
}

static rs_motive find_motive(const rs_model *model, const rs_verdict *verdict,
                             const rs_advice *advice)
{
    size_t now = model->steps - 1;

    if (advice->needed > rs_model_most(model, now))
        return RS_OVERLOADED;
    if (advice->servers == advice->needed)
        return RS_MEETS_NEED;
    if (advice->servers == model->fewest[now])
        return RS_MEETS_MINIMUM;
    if (advice->servers == verdict->floor)
        return RS_ASKS_AHEAD;
    if (advice->servers > verdict->high)
        return RS_HOLDS_FOR_FORECAST;
    if (verdict->fell_back)
        return RS_FALLS_BACK;
    return advice->servers == verdict->low ? RS_SPREADS_LOAD : RS_HOLDS_SPARE;
}

static bool advise(rs_run *run, const rs_problem *history, const rs_question *question,
                   const rs_model *model, int32_t *replayed, rs_advice *advice)
{
    size_t now = model->steps - 1, boot_steps = rs_boot_steps(question->timing);
    int32_t most = rs_model_most(model, now);
    int32_t booked =
        rs_within(forecast_need(run, history, question, boot_steps), model->fewest[now], most);
    rs_verdict verdict = {0};

    /* A forecast that covers the boot replaces ours; a shorter one can only add to it. */
    if (!rs_replay(run, model, question->policy, question->timing,
                   question->forecast_steps >= boot_steps ? booked : -1, replayed, &verdict))
        return false;
    verdict.floor = rs_more(verdict.floor, booked);
    verdict.low = rs_more(verdict.low, booked);
    verdict.high = rs_more(verdict.high, booked);

    int32_t worth_keeping = verdict.high;
    if (question->policy == RS_ADAPTIVE) {
        size_t horizon = boot_steps + (size_t)ceil(rs_break_even_steps(model));
        worth_keeping =
            rs_within(forecast_need(run, history, question, horizon), verdict.high, most);
    }

    advice->previous = now > 0 ? replayed[now - 1] : model->initial_servers;
    if (question->current_servers >= 0)
        advice->previous = question->current_servers;
    advice->servers = rs_within(advice->previous, verdict.low, worth_keeping);
    advice->needed = peak_need(run, history, history->load + now, 1);
    advice->motive = find_motive(model, &verdict, advice);
    return true;
}

bool rs_recommend(rs_run *run, const rs_problem *history, const rs_question *question,
                  rs_advice *advice)
{
    rs_problem saturating = *history;
    int32_t *replayed = NULL;
    rs_model model;

    saturating.saturate = true;
    if (rs_model_build(run, &saturating, &model))
        replayed = rs_run_alloc(run, model.steps, sizeof *replayed);

    bool advised = replayed && advise(run, history, question, &model, replayed, advice);
    rs_run_free(run, replayed);
    rs_model_free(run, &model);
    return advised;
}
