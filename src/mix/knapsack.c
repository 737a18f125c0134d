/*
 * Branch and bound. Types are taken from the cheapest for their capacity on, each from the most
 * servers down. A branch ends when even the next type, in fractions of a server, could not win.
 */
#include "mix/knapsack.h"

struct item {
    size_t type;
    double capacity, price, room; /* the room is in servers, above the fewest */
    double capacity_from_here;    /* of this item and all later ones */
};

struct knapsack {
    struct item items[MIX_MAX_TYPES + 1];
    size_t count, tries_left;
    double taken[MIX_MAX_TYPES], best[MIX_MAX_TYPES], best_cost;
};

static double unit_price(const struct item *item)
{
    return item->price / item->capacity;
}

/* NOLINTNEXTLINE(misc-no-recursion): it goes one level deeper for each type */
static void branch(struct knapsack *knapsack, size_t index, double lacking, double cost)
{
    const struct item *item = &knapsack->items[index], *next = item + 1;
    double *taken = &knapsack->taken[index];

    for (int64_t count = (int64_t)min_f64(ceil(lacking / item->capacity), item->room);
         count >= 0 && knapsack->tries_left > 0; count--) {
        *taken = (double)count;

        double left = lacking - *taken * item->capacity, spent = cost + *taken * item->price;

        knapsack->tries_left--;
        if (left <= 0 && spent < knapsack->best_cost) {
            knapsack->best_cost = spent;
            memcpy(knapsack->best, knapsack->taken, sizeof knapsack->best);
        }
        if (left <= 0)
            continue;
        if (left > next->capacity_from_here ||
            spent + left * unit_price(next) >= knapsack->best_cost)
            break;
        branch(knapsack, index + 1, left, spent);
    }
    *taken = 0;
}

static double cost_in_fractions(const struct knapsack *knapsack, double lacking)
{
    double cost = 0;

    for (const struct item *item = knapsack->items;
         item < knapsack->items + knapsack->count && lacking > 0; item++) {
        cost += min_f64(lacking / item->capacity, item->room) * item->price;
        lacking -= item->room * item->capacity;
    }
    return cost;
}

static void add_in_order(struct knapsack *knapsack, struct item item)
{
    size_t place = knapsack->count++;

    for (; place > 0 && unit_price(&knapsack->items[place - 1]) > unit_price(&item); place--)
        knapsack->items[place] = knapsack->items[place - 1];
    knapsack->items[place] = item;
}

double knapsack_solve(const struct mix_table *table, size_t step, const double *prices,
                      size_t tries, int32_t *servers)
{
    const int32_t *lower = table->lower + step * table->types,
                  *upper = table->upper + step * table->types;
    struct knapsack knapsack = {.tries_left = tries, .best_cost = INFINITY};
    double cost = 0;

    for (size_t type = 0; type < table->types; type++) {
        servers[type] = prices[type] <= 0 ? upper[type] : lower[type];
        cost += prices[type] * servers[type];
        if (servers[type] < upper[type])
            add_in_order(&knapsack, (struct item){.type = type,
                                                  .capacity = table->capacity[type],
                                                  .price = prices[type],
                                                  .room = upper[type] - lower[type]});
    }
    for (size_t i = knapsack.count; i-- > 0;) {
        struct item *item = &knapsack.items[i];

        item->capacity_from_here = item->room * item->capacity + item[1].capacity_from_here;
    }

    double lacking = mix_shortfall(table, step, servers) - MIX_SUM_ERROR * table->demand[step];
    if (lacking <= 0 || knapsack.count == 0)
        return cost;
    branch(&knapsack, 0, lacking, 0);
    for (size_t i = 0; i < knapsack.count; i++)
        servers[knapsack.items[i].type] += (int32_t)knapsack.best[i];

    bool is_proven = knapsack.tries_left > 0 && isfinite(knapsack.best_cost);
    return cost + (is_proven ? knapsack.best_cost : cost_in_fractions(&knapsack, lacking));
}
