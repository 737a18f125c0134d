#include "solver/model.h"

bool rs_cost_overflows(rs_run *run, const char *field)
{
    return rs_run_fail(run, RS_OVERFLOW, field, RS_NO_STEP,
                       "the cost overflows: lower %s, or state costs in a larger unit",
                       field ? field : "the costs");
}

void rs_model_free(rs_run *run, rs_model *model)
{
    rs_curve_free(run, &model->curve);
    rs_limits_free(run, &model->limits);
    rs_run_free(run, model->need);
    rs_run_free(run, model->cut);
}

bool rs_model_total(rs_run *run, const rs_model *model, rs_cost *cost)
{
    cost->power_up = model->power_up_cost * (double)cost->power_ups;
    cost->total = cost->operating + cost->power_up;
    return isfinite(cost->total) || rs_cost_overflows(run, NULL);
}

void rs_model_static_fleet(const rs_model *model, size_t first, size_t count,
                           int32_t *restrict servers)
{
    int32_t peak = model->peak_need;

    for (size_t i = 0; i < count; i++)
        servers[i] = clamp_i32(peak, model->lower[first + i], rs_model_upper(model, first + i));
}

/* All three schedules are costed in one pass, so that the load is read from memory only once. */
bool rs_model_cost(rs_run *run, const rs_model *model, const int32_t *servers, rs_result *result)
{
    rs_cost *costs[] = {&result->cost, &result->static_baseline, &result->follow_load_baseline};
    int32_t before[] = {model->initial_servers, model->initial_servers, model->initial_servers};
    _Alignas(RS_CACHE_LINE) double work[RS_BLOCK], same_price[RS_BLOCK];
    int32_t peak[RS_BLOCK];

    for (size_t i = 0; i < min_size(RS_BLOCK, model->steps); i++)
        same_price[i] = model->price.value;
    for (size_t first = 0; first < model->steps; first += RS_BLOCK) {
        const int32_t *counts[] = {servers + first, peak, model->lower + first};
        rs_batch block = {.count = min_size(RS_BLOCK, model->steps - first),
                          .work = model->load + first,
                          .price = model->price.values ? model->price.values + first : same_price};

        if (model->server_capacity != 1) {
            run->kernels->divide(block.work, block.count, model->server_capacity, work);
            block.work = work;
        }
        rs_model_static_fleet(model, first, block.count, peak);
        for (size_t i = 0; i < 3; i++) {
            run->kernels->sum_costs(&model->curve, &block, counts[i], before[i], costs[i]);
            before[i] = counts[i][block.count - 1];
        }
    }
    return rs_model_total(run, model, costs[0]) && rs_model_total(run, model, costs[1]) &&
           rs_model_total(run, model, costs[2]);
}
