/*
 * `adaptive` follows the panel, but only on credit. Its credit is what `lazy` would have cost so
 * far, plus 1%, less its own cost; and it always keeps enough to start the servers that `lazy` has
 * and it lacks. Copying `lazy` never lowers that margin, so on any trace it costs at most 1% more.
 */
#include "online/replay.h"

#include "online/forecast.h"
#include "online/panel.h"

#define ALLOWANCE 0.01

enum { STEPS_BETWEEN_POLLS = 4096 };

struct account {
    const rs_model *model;
    const rs_kernels *kernels;
    size_t step;
    int32_t servers, lazy_servers;
    double credit;
};

static double cost_of_moving(const struct account *account, int32_t from, int32_t to)
{
    const rs_model *model = account->model;

    return account->kernels->cost(&model->curve, rs_model_work(model, account->step),
                                  rs_at(model->price, account->step), to) +
           model->power_up_cost * rs_more(to - from, 0);
}

static bool affordable(const struct account *account, int32_t servers)
{
    return account->credit - cost_of_moving(account, account->servers, servers) >=
           account->model->power_up_cost * rs_more(account->lazy_servers - servers, 0);
}

/* The affordable count nearest to `wish`, which is not, on the way to `lazy`. */
static int32_t retreat(const struct account *account, int32_t wish, int32_t low)
{
    int32_t safe = rs_within(account->servers, low, account->lazy_servers);

    if (!affordable(account, safe))
        safe = account->lazy_servers;
    while (safe - wish > 1 || wish - safe > 1) {
        int32_t middle = wish + (safe - wish) / 2;
        if (affordable(account, middle))
            safe = middle;
        else
            wish = middle;
    }
    return safe;
}

static rs_verdict judge(struct account *account, rs_bounds lazy, int32_t worth_keeping)
{
    int32_t lazy_servers = rs_within(account->lazy_servers, lazy.low, lazy.high);
    double lazy_cost = cost_of_moving(account, account->lazy_servers, lazy_servers);
    rs_verdict verdict = {lazy.low, worth_keeping};
    int32_t servers = rs_within(account->servers, verdict.low, verdict.high);

    account->lazy_servers = lazy_servers;
    account->credit += lazy_cost + ALLOWANCE * fabs(lazy_cost);
    if (servers != lazy_servers && !affordable(account, servers)) {
        servers = retreat(account, servers, lazy.low);
        verdict = (rs_verdict){servers > account->servers ? servers : lazy.low, servers,
                               .fell_back = true};
    }
    account->credit -= cost_of_moving(account, account->servers, servers);
    account->servers = servers;
    return verdict;
}

static bool find_bounds(rs_run *run, const rs_model *model, const int32_t *floors, int32_t *low,
                        int32_t *high, int32_t *ideal)
{
    rs_lazy lazy;
    bool running = rs_lazy_begin(run, model, &lazy);

    for (size_t step = 0; running && step < model->steps; step++) {
        rs_bounds bounds = rs_lazy_advance(&lazy, step, floors[step]);

        low[step] = bounds.low;
        high[step] = bounds.high;
        ideal[step] = bounds.ideal;
        running = step % STEPS_BETWEEN_POLLS != 0 || rs_run_continues(run);
    }
    rs_lazy_free(run, &lazy);
    return running;
}

/* `bounds` holds every step's low bound, then every high one, then every ideal count. */
static bool replay_adaptive(rs_run *run, const rs_model *model, double step_seconds,
                            const int32_t *bounds, int32_t *servers, rs_verdict *last)
{
    const int32_t *low = bounds, *high = low + model->steps, *ideal = high + model->steps;
    struct account account = {model, run->kernels, 0, model->initial_servers,
                              model->initial_servers};
    size_t horizon = (size_t)rs_max(ceil(rs_break_even_steps(model)) - 1, 1);
    rs_season seasons[RS_SEASONS];
    rs_panel panel;
    bool running = rs_seasons_learn(run, ideal, model->steps, step_seconds, horizon, seasons);

    rs_panel_begin(&panel, run, model, seasons);
    for (size_t step = 0; running && step < model->steps; step++) {
        rs_bounds lazy = {low[step], high[step], ideal[step]};

        account.step = step;
        *last = judge(&account, lazy, rs_panel_advance(&panel, step, lazy));
        servers[step] = account.servers;
        running = step % STEPS_BETWEEN_POLLS != 0 || rs_run_continues(run);
    }
    rs_seasons_free(run, seasons);
    return running;
}

static void replay_lazy(const rs_model *model, const int32_t *bounds, int32_t *servers,
                        rs_verdict *last)
{
    int32_t count = model->initial_servers;

    for (size_t step = 0; step < model->steps; step++) {
        *last = (rs_verdict){bounds[step], bounds[model->steps + step]};
        servers[step] = count = rs_within(count, last->low, last->high);
    }
}

bool rs_replay(rs_run *run, const rs_model *model, rs_policy policy, rs_timing timing,
               int32_t last_floor, int32_t *servers, rs_verdict *last)
{
    size_t steps = model->steps;
    int32_t *floors = servers; /* until the bounds are known */

    if (timing.boot_seconds == 0)
        memcpy(floors, model->fewest, steps * sizeof *floors);
    else if (!rs_forecast_floors(run, model, timing, floors))
        return false;
    if (last_floor >= 0)
        floors[steps - 1] = last_floor;
    last_floor = floors[steps - 1];

    int32_t *bounds = rs_run_alloc(run, steps, 3 * sizeof *bounds);
    bool done =
        bounds && find_bounds(run, model, floors, bounds, bounds + steps, bounds + 2 * steps);
    if (done && policy == RS_ADAPTIVE)
        done = replay_adaptive(run, model, timing.step_seconds, bounds, servers, last);
    else if (done)
        replay_lazy(model, bounds, servers, last);
    last->floor = last_floor;
    rs_run_free(run, bounds);
    return done;
}
