#include "online/experts.h"

#include <assert.h>

/* These are in break-even times, so that the same figures suit any step length and any costs. */
static const double track_memory[RS_TRACKS] = {0.25, 1, 4, 16, 0.25, 2, 0.25, 2};
#define FORECAST_HORIZON 0.8
#define SPREAD_MEMORY 8.0
#define LOSS_MEMORY 50.0

/* An expert keeps as many servers as an average or a forecast, plus this many mean errors. */
static const double level_margins[] = {0.8, 1.5, 2.1};
static const double season_margins[] = {0.1, 1};
static const double blend_margins[] = {-0.45, 0, 0.45};
static const double learner_margins[] = {-0.3, -0.15, 0, 0.15, 0.3};

#define LENGTH(array) (sizeof(array) / sizeof *(array))

/* Each rank gets this share of the weight of the rank above it. */
#define RANK_DISCOUNT 0.6

/* A new horizon makes the forecaster start again, so the break-even time must move by this much. */
#define BREAK_EVEN_DRIFT 1.5

enum { STEPS_BETWEEN_RANKINGS = 16, LONGEST_BREAK_EVEN = 10000 };

double rs_break_even_steps(const rs_model *model, double price)
{
    const rs_curve *curve = &model->curve;
    double idle = fabs(price) * (curve->shape == RS_TABLE ? curve->intercept[0] : curve->idle);

    if (model->power_up_cost == 0)
        return 0;
    if (model->power_up_cost >= idle * LONGEST_BREAK_EVEN)
        return LONGEST_BREAK_EVEN;
    return model->power_up_cost / idle;
}

static bool set_lengths_of_time(rs_run *run, rs_experts *experts)
{
    double break_even = max_f64(rs_break_even_steps(experts->model, experts->mean_price), 1);
    double before = experts->forecast_break_even;

    experts->memory = 1 - 1 / (LOSS_MEMORY * break_even);
    experts->learner.break_even = break_even;
    for (size_t i = 0; i < RS_TRACKS; i++) {
        experts->mean_rate[i] = 1 / (1 + track_memory[i] * break_even);
        experts->spread_rate[i] = 1 / (1 + max_f64(track_memory[i], SPREAD_MEMORY) * break_even);
    }
    if (break_even < before * BREAK_EVEN_DRIFT && before < break_even * BREAK_EVEN_DRIFT)
        return true;

    rs_forecast_settings settings = {
        .horizon_steps = (size_t)max_f64(ceil(FORECAST_HORIZON * break_even) - 1, 1),
        .max_samples = RS_MAX_SAMPLES_AHEAD,
        .steps = experts->model->steps,
        .step_seconds = experts->step_seconds};
    rs_forecaster_free(run, experts->forecaster);
    experts->forecaster = rs_forecaster_new(run, settings);
    experts->forecast_break_even = break_even;
    return experts->forecaster != NULL;
}

bool rs_experts_begin(rs_run *run, const rs_model *model, double step_seconds, rs_experts *experts)
{
    *experts = (rs_experts){.model = model,
                            .kernels = rs_online_kernels_for(run),
                            .step_seconds = step_seconds,
                            .mean_price = fabs(rs_value_at(model->price, 0))};
    experts->learner.kernels = experts->kernels;
    for (size_t expert = 0; expert < RS_EXPERTS; expert++) {
        experts->servers[expert] = model->initial_servers;
        experts->rank_weight[expert] =
            expert > 0 ? experts->rank_weight[expert - 1] * RANK_DISCOUNT : 1;
    }
    return set_lengths_of_time(run, experts);
}

bool rs_experts_follow_price(rs_run *run, rs_experts *experts, size_t step)
{
    const double *prices = experts->model->price.values;

    if (!prices)
        return true;
    experts->mean_price += (fabs(prices[step]) - experts->mean_price) / ((double)step + 1);
    return (step > STEPS_BETWEEN_RANKINGS && step % STEPS_BETWEEN_RANKINGS != 0) ||
           set_lengths_of_time(run, experts);
}

void rs_experts_free(rs_run *run, rs_experts *experts)
{
    rs_forecaster_free(run, experts->forecaster);
}

static size_t season_of(size_t track)
{
    return RS_DAY + (track - RS_LEVEL_TRACKS) / RS_TRACKS_A_SEASON;
}

static void update_tracks(rs_experts *experts, size_t step, rs_bounds bounds)
{
    double plain_mean_rate = 1 / ((double)step + 1), values[RS_TRACKS];

    rs_forecaster_add(experts->forecaster, bounds.ideal);
    for (size_t i = 0; i < RS_TRACKS; i++)
        values[i] =
            bounds.ideal - (i < RS_LEVEL_TRACKS ? 0 : experts->forecaster->usual_now[season_of(i)]);
    for (size_t i = 0; i < RS_TRACKS; i++) {
        rs_average_in(&experts->mean[i], max_f64(experts->mean_rate[i], plain_mean_rate),
                      values[i]);
        rs_average_in(&experts->spread[i], max_f64(experts->spread_rate[i], plain_mean_rate),
                      fabs(values[i] - experts->mean[i]));
    }
    rs_average_in(&experts->lazy_idle,
                  max_f64(experts->mean_rate[RS_LEVEL_TRACKS - 1], plain_mean_rate),
                  bounds.high - bounds.low);
}

static double ask_learner(rs_experts *experts, size_t step, rs_bounds bounds)
{
    const rs_forecaster *forecaster = experts->forecaster;
    const double *mean = experts->mean, *ahead = forecaster->usual_ahead;
    double base = 0.3 * bounds.high + 0.7 * (mean[0] + 1.25 * experts->spread[0]);
    rs_keep_inputs inputs = {
        .features = {bounds.ideal - base, bounds.high - base, mean[0] - base, mean[1] - base,
                     mean[2] - base, mean[3] - base, experts->spread[0], mean[3] / 10,
                     forecaster->forecast[RS_BLEND] - base,
                     forecaster->forecast[RS_MAX_OF_2] - base,
                     forecaster->forecast[RS_DAILY] - base, ahead[RS_HOUR] - base,
                     ahead[RS_DAY] - base, ahead[RS_WEEK] - base, mean[RS_LEVEL_TRACKS],
                     mean[RS_LEVEL_TRACKS + RS_TRACKS_A_SEASON]},
        .base = base,
        .scale = experts->lazy_idle,
        .lower = bounds.low,
    };

    return rs_keep_learner_advance(&experts->learner, step, &inputs);
}

/* Writes a count for each margin, and returns the end. */
ALWAYS_INLINE double *add_margins(double *keep, double centre, double scale, const double *margins,
                                  size_t count)
{
    for (size_t i = 0; i < count; i++)
        keep[i] = centre + margins[i] * scale;
    return keep + count;
}

static void ask_experts(rs_experts *experts, size_t step, rs_bounds bounds, double *keep)
{
    const rs_forecaster *forecaster = experts->forecaster;
    double *next = keep;

    update_tracks(experts, step, bounds);
    *next++ = bounds.high; /* as lazy does */
    *next++ = (bounds.high + bounds.low) / 2.0;
    *next++ = 0;
    *next++ = rs_model_upper(experts->model, step);
    for (size_t i = 0; i < RS_LEVEL_TRACKS; i++)
        next = add_margins(next, experts->mean[i], experts->spread[i], level_margins,
                           LENGTH(level_margins));
    for (size_t i = RS_LEVEL_TRACKS; i < RS_TRACKS; i++)
        next = add_margins(next, forecaster->usual_ahead[season_of(i)] + experts->mean[i],
                           experts->spread[i], season_margins, LENGTH(season_margins));
    next = add_margins(next, forecaster->forecast[RS_BLEND], forecaster->expected_error,
                       blend_margins, LENGTH(blend_margins));
    next = add_margins(next, ask_learner(experts, step, bounds), experts->lazy_idle,
                       learner_margins, LENGTH(learner_margins));
    assert(next == keep + RS_EXPERTS);
}

static void rank_experts(rs_experts *experts)
{
    double net_loss[RS_EXPERTS], total = 0;
    int32_t rank[RS_EXPERTS];

    /*
     * An expert's running servers are power-ups that it has already paid for, so they are credited.
     */
    for (size_t expert = 0; expert < RS_EXPERTS; expert++) {
        net_loss[expert] =
            experts->loss[expert] - experts->model->power_up_cost * experts->servers[expert];
        experts->loss[expert] += 1e-200; /* never subnormal */
    }
    experts->kernels->rank(net_loss, rank);
    for (size_t expert = 0; expert < RS_EXPERTS; expert++)
        total += experts->rank_weight[rank[expert]];
    for (size_t expert = 0; expert < RS_EXPERTS; expert++)
        experts->weight[expert] = experts->rank_weight[rank[expert]] / total;
}

int32_t rs_experts_advance(rs_experts *experts, size_t step, rs_bounds bounds)
{
    const rs_model *model = experts->model;
    double keep[RS_EXPERTS];
    rs_expert_step update = {
        .work = rs_model_work(model, step),
        .price = rs_value_at(model->price, step),
        .power_up_cost = model->power_up_cost,
        .lower = bounds.low,
        .upper = rs_model_upper(model, step),
        .memory = experts->memory,
        .keep = keep,
        .weight = experts->weight,
        .servers = experts->servers,
        .loss = experts->loss,
    };

    if (step % STEPS_BETWEEN_RANKINGS == 0)
        rank_experts(experts);
    ask_experts(experts, step, bounds, keep);
    return (int32_t)(experts->kernels->advance_experts(&model->curve, &update) + 0.5);
}

void rs_experts_tape(rs_experts *experts, rs_tape *tape)
{
    const rs_model *model = experts->model;
    rs_forecaster *forecaster = experts->forecaster;

    RS_TAPE(tape, *experts);
    experts->model = model;
    experts->forecaster = forecaster;
    rs_forecaster_tape(forecaster, tape);
}
