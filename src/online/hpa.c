#include "online/hpa.h"

#define TOLERANCE 0.1

static int32_t synchronise(rs_hpa *hpa, int32_t current, double demand)
{
    double wish = ceil(demand * RS_FORGIVENESS);
    int32_t highest_wish = 0;

    if (fabs(demand - current) <= TOLERANCE * current)
        wish = current;
    wish = rs_min(wish, RS_MAX_SERVERS);
    hpa->wishes[hpa->wishes_made++ % RS_HPA_WINDOW_SYNCS] = (int32_t)wish;
    if (wish >= current)
        return rs_fewer((int32_t)wish, rs_more(2 * current, current + 4));
    for (size_t i = 0; i < RS_HPA_WINDOW_SYNCS; i++)
        highest_wish = rs_more(highest_wish, hpa->wishes[i]);
    return rs_fewer(current, highest_wish);
}

int32_t rs_hpa_play_step(rs_hpa *hpa, rs_fleet *fleet)
{
    const rs_problem *problem = fleet->problem;
    size_t step = fleet->step;
    double length = fleet->timing.step_seconds;
    double demand = problem->load[step] / problem->server_capacity / problem->max_utilization;
    int32_t most = rs_model_most(fleet->model, step), peak = 0;
    int32_t fewest = rs_within((int32_t)rs_at(problem->min_servers, step), 1, most);
    /* With no fleet given it starts at the first need, so that it is not judged on a cold start. */
    int32_t servers = step == 0 && fleet->asked == 0 ? fleet->model->fewest[0] : fleet->asked;

    if (step == 0)
        hpa->wishes[hpa->wishes_made++] = servers; /* as the controller does for a new target */
    if (hpa->next_sync > 0) {
        peak = servers = rs_within(servers, fewest, most);
        rs_fleet_ask(fleet, 0, servers);
    }

    /* Once a whole window passes with no change, none comes until the load changes. */
    for (int calm = 0; hpa->next_sync < length && calm < RS_HPA_WINDOW_SYNCS; calm++) {
        int32_t next = rs_within(synchronise(hpa, servers, demand), fewest, most);

        calm = next == servers ? calm : -1;
        servers = next;
        peak = rs_more(peak, servers);
        rs_fleet_ask(fleet, hpa->next_sync, servers);
        hpa->next_sync += RS_HPA_SYNC_SECONDS;
    }
    if (hpa->next_sync < length)
        hpa->next_sync +=
            ceil((length - hpa->next_sync) / RS_HPA_SYNC_SECONDS) * RS_HPA_SYNC_SECONDS;
    hpa->next_sync -= length;
    return peak;
}
