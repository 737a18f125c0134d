#include "online/credit.h"

#define CREDIT_RATE 0.01

static double cost_of_moving(const rs_credit_account *account, int32_t from, int32_t to)
{
    const rs_model *model = account->model;

    return rs_step_cost(&model->curve, rs_model_work(model, account->step),
                        rs_value_at(model->price, account->step), to) +
           model->power_up_cost * max_i32(to - from, 0);
}

static bool affordable(const rs_credit_account *account, int32_t servers)
{
    return account->credit - cost_of_moving(account, account->servers, servers) >=
           account->model->power_up_cost * max_i32(account->lazy_servers - servers, 0);
}

/*
 * `desired` costs too much. Returns the count closest to it, between it and lazy's count, that the
 * credit covers.
 */
static int32_t nearest_affordable(const rs_credit_account *account, int32_t desired, int32_t low)
{
    int32_t safe = clamp_i32(account->servers, low, account->lazy_servers);

    if (!affordable(account, safe))
        safe = account->lazy_servers;
    while (safe - desired > 1 || desired - safe > 1) {
        int32_t middle = desired + (safe - desired) / 2;
        if (affordable(account, middle))
            safe = middle;
        else
            desired = middle;
    }
    return safe;
}

void rs_credit_decide(rs_credit_account *account, rs_bounds lazy, int32_t worth_keeping,
                      rs_decision *decision)
{
    int32_t lazy_servers = clamp_i32(account->lazy_servers, lazy.low, lazy.high);
    double lazy_cost = cost_of_moving(account, account->lazy_servers, lazy_servers);
    int32_t servers = clamp_i32(account->servers, lazy.low, worth_keeping);

    *decision = (rs_decision){.low = lazy.low, .high = worth_keeping};
    account->lazy_servers = lazy_servers;
    account->credit += lazy_cost + CREDIT_RATE * fabs(lazy_cost);
    if (servers != lazy_servers && !affordable(account, servers)) {
        servers = nearest_affordable(account, servers, lazy.low);
        *decision = (rs_decision){.low = servers > account->servers ? servers : lazy.low,
                                  .high = servers,
                                  .fell_back = true};
    }
    account->credit -= cost_of_moving(account, account->servers, servers);
    account->servers = servers;
}
