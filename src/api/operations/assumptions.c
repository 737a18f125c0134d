#include "api/operations/assumptions.h"

#include "api/operations/phrases.h"

#define HOUR_SECONDS 3600.0

/* The most load that one server has been seen to carry, or 0 if that is not known. */
static double most_load_seen(const struct answer *answer)
{
    const struct input *input = answer->input;
    struct number_list observed = input->parameters.observed_servers;
    double most = 0;

    if (observed.values && observed.count != input->trace.steps)
        return 0; /* that is refused elsewhere */
    for (size_t step = 0; step < input->trace.steps; step++) {
        double servers = observed.values ? observed.values[step] : observed.value;

        if (servers > 0)
            most = max_f64(most, input->trace.load[step] / servers);
    }
    return most;
}

static void warn_of_capacity(const struct answer *answer)
{
    struct arena *arena = &answer->task->arena;
    double seen = most_load_seen(answer), peak = 0;

    for (size_t step = 0; step < answer->problem.steps; step++)
        peak = max_f64(peak, answer->problem.load[step]);
    task_warn(
        answer->task, "capacity_assumed", 1,
        arena_printf(
            arena,
            "each server was taken to carry a load of 1, and the peak is %s: set "
            "server_capacity to what one fully busy server carries%s",
            phrase_amount(answer, peak),
            seen > 0
                ? arena_printf(arena, ". Yours have carried up to %s each, so it is at least that",
                               phrase_amount(answer, seen))
                : ""));
}

/* `price` multiplies the cost of a step, so an hourly price given there is many times too high. */
static void warn_of_price_per_step(const struct answer *answer)
{
    rs_per_step price = answer->problem.price;
    double steps_an_hour = HOUR_SECONDS / answer->timing.step_seconds;
    double first = answer->problem.steps > 0 ? rs_value_at(price, 0) : price.value;

    task_warn(
        answer->task, "price_per_step", 1,
        arena_printf(&answer->task->arena,
                     "a price of %s was taken to be for each step, which is %s an hour: if it "
                     "is for an hour, %s",
                     phrase_amount(answer, first), phrase_amount(answer, first * steps_an_hour),
                     price.values ? "set server_price to 1 as well"
                                  : "set server_price in its place"));
}

void warn_of_assumptions(const struct answer *answer, bool gives_settings)
{
    const struct parameters *given = &answer->input->parameters;
    bool is_in_money = parameters_has(given, server_price) || given->cost_per == COST_PER_HOUR;
    bool reports_costs = !(answer->operation->takes.groups & GROUP_PRESENT);
    double step = answer->timing.step_seconds;
    bool counts_steps =
        reports_costs && step > 0 && !is_in_money && !(given->given & OWN_COST_PARAMETERS);
    /* Whoever gives power_up_cost is likely to have units of their own in mind. */
    bool expects_money = counts_steps && !parameters_has(given, power_up_cost);

    if (!parameters_has(given, server_capacity) && (is_in_money || expects_money || gives_settings))
        warn_of_capacity(answer);
    if (parameters_has(given, price) && step != HOUR_SECONDS &&
        (given->price.values ? expects_money : counts_steps))
        warn_of_price_per_step(answer);
    if (expects_money && !parameters_has(given, price))
        task_warn(answer->task, "price_assumed", 1,
                  "with no price, each server costs 1 a step, so costs are not money: set "
                  "server_price to the price of one server for an hour");
}
