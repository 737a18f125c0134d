#include "online/targets.h"

#include "online/follower.h"
#include "online/policy.h"
#include "online/replay.h"

struct entrant {
    rs_live_policy policy;
    rs_follower follower;
};

static void run_side_by_side(rs_run *run, struct entrant *entrants, size_t count,
                             int32_t *first_servers)
{
    for (size_t step = 0; step < entrants->policy.model->steps; step++) {
        for (struct entrant *entrant = entrants; entrant < entrants + count; entrant++) {
            rs_decision decision;

            if (!rs_policy_decide(run, &entrant->policy, step, &entrant->follower.fleet,
                                  RS_NO_COUNT, &decision) ||
                !rs_follower_obey(run, &entrant->follower, step, &decision))
                return;
        }
        if (first_servers)
            first_servers[step] = entrants->follower.servers;
    }
}

static bool simulate_together(rs_run *run, const rs_scenario *first, const rs_scenario *others,
                              const double *targets, size_t count, int32_t *first_servers,
                              rs_outcome *outcomes)
{
    char *memory = rs_run_alloc(run, count + 1, sizeof(struct entrant)); /* one is for aligning */

    if (!memory)
        return false;

    struct entrant *entrants = memset(rs_on_cache_line(memory), 0, count * sizeof *entrants);
    bool begun = rs_policy_begin(run, first, RS_ADAPTIVE, targets[0], &entrants->policy) &&
                 rs_follower_begin(run, first, true, &entrants->follower);

    for (size_t i = 1; begun && i < count; i++)
        begun = rs_policy_begin_beside(run, others, &entrants->policy, targets[i],
                                       &entrants[i].policy) &&
                rs_follower_begin(run, others, true, &entrants[i].follower);
    if (begun)
        run_side_by_side(run, entrants, count, first_servers);
    for (size_t i = 0; i < count; i++) {
        rs_follower_end(run, &entrants[i].follower, entrants[i].policy.risk.unforeseeable,
                        &outcomes[i]);
        rs_policy_free(run, &entrants[i].policy);
    }
    rs_run_free(run, memory);
    return run->status == RS_OK;
}

bool rs_simulate_targets(rs_run *run, const rs_scenario *scenario, const double *targets,
                         size_t count, int32_t *first_servers, rs_outcome *outcomes)
{
    rs_scenario plain = *scenario;

    plain.commitment = NULL;
    plain.unserved_load = NULL;
    if (!scenario->is_served && !scenario->events)
        return simulate_together(run, scenario, &plain, targets, count, first_servers, outcomes);

    /* Here each policy learns from a load of its own, so there is nothing to share. */
    for (size_t i = 0; i < count; i++)
        if (!rs_policy_simulate(run, i == 0 ? scenario : &plain, RS_ADAPTIVE, targets[i],
                                i == 0 ? first_servers : NULL, &outcomes[i]))
            return false;
    return true;
}
