/* A request's parameters. One table serves JSON fields, query parameters and flags. */
#ifndef API_PARAMETERS_H
#define API_PARAMETERS_H

#include "api/settings.h"
#include "json/document.h"

/* Bits, so that they also serve as a parameter's scope. */
enum operation { SCHEDULE = 1, RECOMMEND = 2, BACKTEST = 4 };

enum cost_per { COST_PER_STEP, COST_PER_HOUR };
enum on_overload { OVERLOAD_ERROR, OVERLOAD_SATURATE };
enum format { FORMAT_JSON, FORMAT_CSV, FORMAT_CHANGES };

struct parameters {
    uint64_t given; /* a bit for each row of the table */

    struct number_list load, max_servers, min_servers, price, cost_curve, forecast;
    double power_up_cost, server_capacity, max_utilization, initial_servers;
    double current_servers; /* -1 if not given */
    double peak_cost;       /* NaN if not given */
    double idle_cost, cost_exponent, delay_cost, step_seconds, boot_seconds;
    int64_t start;
    int algorithm, cost_per, on_overload, policy, format, combine, decimal_mark, date_order;
    const char *column, *time_column, *series;
    bool counter, include_load;
};

extern const struct setting parameter_table[];

/* A name and its text, from a query or a flag. */
struct argument {
    const char *name, *value;
};

bool arguments_include(const struct argument *arguments, size_t count, const char *name);

struct parameters parameters_default(void);

bool parameters_has_member(const struct parameters *parameters, size_t offset);
#define parameters_has(set, member) parameters_has_member(set, offsetof(struct parameters, member))

bool parameters_read_arguments(struct task *task, enum operation operation,
                               const struct argument *arguments, size_t count,
                               struct parameters *parameters);

/* Reads one JSON member, unless an argument has already given it. */
bool parameters_read_member(struct task *task, enum operation operation,
                            const struct document *document, const char *name, const json_t *value,
                            struct parameters *parameters);

/* Checks what does not depend on the trace: required names, and those that exclude each other. */
bool parameters_check(struct task *task, const struct parameters *parameters);

#endif
