#include <float.h>

#include "api/parameters.h"

#define PARAMETER(...) SETTING(struct parameters, __VA_ARGS__)
#define EVERYWHERE (SCHEDULE | RECOMMEND | BACKTEST)

/* clang-format off */
#define ANY {-DBL_MAX, DBL_MAX}
#define NOT_NEGATIVE {0, DBL_MAX}
#define POSITIVE {0, DBL_MAX, .above_least = true}
#define SERVERS {0, RS_MAX_SERVERS, .whole = true}

const struct setting parameter_table[] = {
    PARAMETER(load, SETTING_LIST, NOT_NEGATIVE, .scope = EVERYWHERE, .checked_by_solver = true,
              .help = "Load in each step, in any unit, unless a trace file gives it"),
    PARAMETER(max_servers, SETTING_PER_STEP, SERVERS, .scope = EVERYWHERE, .required = true,
              .help = "The fleet's size"),
    PARAMETER(power_up_cost, SETTING_NUMBER, NOT_NEGATIVE, .scope = EVERYWHERE, .required = true,
              .help = "The cost of starting one server; stopping is free"),
    PARAMETER(algorithm, SETTING_CHOICE, .choices = "exact|approx", .fallback = "exact",
              .scope = EVERYWHERE, .help = "The optimum, or the best schedule on powers of two"),

    PARAMETER(server_capacity, SETTING_NUMBER, POSITIVE, .fallback = "1", .scope = EVERYWHERE,
              .help = "Load that one server carries at utilisation 1"),
    PARAMETER(max_utilization, SETTING_NUMBER, {0, 1, .above_least = true}, .fallback = "1",
              .scope = EVERYWHERE, .help = "Headroom: no server runs above this"),
    PARAMETER(min_servers, SETTING_PER_STEP, SERVERS, .fallback = "0", .scope = EVERYWHERE,
              .help = "The fewest servers to run"),
    PARAMETER(initial_servers, SETTING_NUMBER, SERVERS, .fallback = "0", .scope = EVERYWHERE,
              .help = "Servers running before the first step"),
    PARAMETER(on_overload, SETTING_CHOICE, .choices = "error|saturate", .fallback = "error",
              .scope = EVERYWHERE, .help = "What to do with load that max_servers cannot carry"),

    PARAMETER(idle_cost, SETTING_NUMBER, NOT_NEGATIVE, .fallback = "1", .scope = EVERYWHERE,
              .help = "The cost of one server at utilisation 0"),
    PARAMETER(peak_cost, SETTING_NUMBER, NOT_NEGATIVE, .scope = EVERYWHERE,
              .help = "The cost of one server at utilisation 1; idle_cost if left out"),
    PARAMETER(cost_exponent, SETTING_NUMBER, POSITIVE, .fallback = "1", .scope = EVERYWHERE,
              .help = "A server costs idle + (peak - idle) * utilisation^exponent"),
    PARAMETER(cost_curve, SETTING_LIST, NOT_NEGATIVE, .scope = EVERYWHERE,
              .help = "Instead of those three: costs at evenly spaced utilisations"),
    PARAMETER(price, SETTING_PER_STEP, ANY, .fallback = "1", .scope = EVERYWHERE,
              .help = "Multiplies the curve: a tariff, spot price or carbon intensity"),
    PARAMETER(delay_cost, SETTING_NUMBER, NOT_NEGATIVE, .fallback = "0", .scope = EVERYWHERE,
              .help = "Adds delay_cost * u / (1 - u) for each server at utilisation u"),
    PARAMETER(cost_per, SETTING_CHOICE, .choices = "step|hour", .fallback = "step",
              .scope = EVERYWHERE, .help = "The time that the curve and the delay cost are for"),

    PARAMETER(step_seconds, SETTING_NUMBER, {0.001, 366 * 86400}, .scope = EVERYWHERE,
              .help = "A step's length; a trace with times is resampled to it"),
    PARAMETER(start, SETTING_TIME, .scope = EVERYWHERE,
              .help = "The time of the first step, for a trace with no dates"),
    PARAMETER(boot_seconds, SETTING_NUMBER, {0, 86400}, .fallback = "0", .scope = EVERYWHERE,
              .help = "How long a server takes from being asked for to being ready"),

    PARAMETER(policy, SETTING_CHOICE, .choices = "adaptive|lazy", .fallback = "adaptive",
              .scope = RECOMMEND | BACKTEST, .help = "The policy that recommends"),
    PARAMETER(current_servers, SETTING_NUMBER, SERVERS, .scope = RECOMMEND,
              .help = "Servers running or booting now; what was advised, if left out"),
    PARAMETER(forecast, SETTING_LIST, NOT_NEGATIVE, .scope = RECOMMEND,
              .help = "Expected load, from the next step on"),

    PARAMETER(column, SETTING_TEXT, .scope = EVERYWHERE,
              .help = "The heading or number of the column that holds load"),
    PARAMETER(time_column, SETTING_TEXT, .scope = EVERYWHERE,
              .help = "The heading or number of the column that holds time, or none"),
    PARAMETER(series, SETTING_TEXT, .scope = EVERYWHERE,
              .help = "The series to use: its name, its number or part of its name"),
    PARAMETER(combine, SETTING_CHOICE, .choices = "|sum|max", .scope = EVERYWHERE,
              .help = "How to make several series or columns one"),
    PARAMETER(counter, SETTING_SWITCH, .fallback = "false", .scope = EVERYWHERE,
              .help = "The trace is a cumulative counter: use its rate"),
    PARAMETER(decimal_mark, SETTING_CHOICE, .choices = "|point|comma", .scope = EVERYWHERE,
              .help = "For a table whose numbers could be read either way"),
    PARAMETER(date_order, SETTING_CHOICE, .choices = "|day_first|month_first", .scope = EVERYWHERE,
              .help = "For a table whose dates could be read either way"),

    PARAMETER(format, SETTING_CHOICE, .choices = "json|csv|changes", .fallback = "json",
              .scope = SCHEDULE, .help = "Every step as JSON or CSV, or only the changes"),
    PARAMETER(include_load, SETTING_SWITCH, .fallback = "false", .scope = SCHEDULE | BACKTEST,
              .help = "Add the load, as it was read, to a JSON reply"),
    {0},
};
/* clang-format on */

_Static_assert(LENGTH_OF(parameter_table) <= 64, "each parameter has a bit in `given`");
