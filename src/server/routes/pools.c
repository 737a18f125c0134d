/* A pool's recommendation, and the operations on its history. */
#include "pools/observe.h"
#include "server/routes/handlers.h"

struct pool *pool_of(const struct exchange *exchange)
{
    return pools_find(&exchange->server->pools, exchange->path_argument);
}

bool pool_is_open(const struct exchange *exchange)
{
    const struct pool *pool = pool_of(exchange);

    return pool && !pool->require_token;
}

/* Callers may ask what other settings would have done, but cannot change what the pool does. */
bool pool_admit(struct exchange *exchange)
{
    if (!pool_of(exchange))
        return task_fail(&exchange->task, FAULT_NOT_FOUND, NO_LOCATION,
                         "there is no pool named '%.*s': add it to the file that --pools names",
                         PRINT_TEXT(exchange->path_argument));
    return exchange->argument_count == 0 || exchange->route->operation ||
           task_fail(&exchange->task, FAULT_UNKNOWN_PARAMETER, IN_FIELD(exchange->arguments->name),
                     "a pool takes no parameters from callers: set them in the pools file");
}

static bool observe(struct exchange *exchange, enum observation_purpose purpose)
{
    struct observation *observation = arena_alloc(&exchange->task.arena, 1, sizeof *observation);

    exchange->fetched = observation;
    return observation && pool_observe(&exchange->task, &exchange->server->pools, pool_of(exchange),
                                       purpose, observation);
}

bool recommendation_fetch(struct exchange *exchange)
{
    if (observe(exchange, FOR_RECOMMENDATION))
        return true;
    pool_note_failure(&exchange->task, &exchange->server->pools, pool_of(exchange));
    return false;
}

bool recommendation_solve(struct exchange *exchange)
{
    struct api_reply reply;

    return pool_recommend(&exchange->task, &exchange->server->pools, pool_of(exchange),
                          exchange->fetched, &reply) &&
           operation_respond(exchange, &reply);
}

/* The query's parameters replace the pool's own, except for those that shape its history. */
static bool apply_query(struct exchange *exchange, struct input *input)
{
    struct parameters *parameters = &input->parameters;
    const struct operation *operation = exchange->route->operation;
    struct task *task = &exchange->task;
    parameter_set own = parameters->given;

    parameters->given = 0;
    parameters->name = pool_of(exchange)->name;
    if (!parameters_read_arguments(task, operation->takes, exchange->arguments,
                                   exchange->argument_count, parameters))
        return false;
    for (parameter_set rest = parameters->given; rest; rest &= rest - 1) {
        const struct setting *setting = parameter_set_first(rest);

        if (setting->group & (GROUP_TRACE | GROUP_FILE))
            return task_fail(task, FAULT_CONFLICTING_PARAMETERS, IN_FIELD(setting->name),
                             "%s does not apply when the load comes from a pool: leave it out",
                             setting->name);
    }
    if (parameters_has(parameters, timezone))
        input->zone = NULL;
    parameters->given |= own;
    /* A pool's past overload is something to count, and no error. */
    if (!parameters_has(parameters, on_overload))
        parameters->on_overload = OVERLOAD_SATURATE;
    parameters->given |= PARAMETER_BIT(on_overload);
    return parameters_check(task, operation->takes, parameters, true) &&
           input_load_zone(task, input);
}

bool pool_history_fetch(struct exchange *exchange)
{
    return observe(exchange, FOR_BACKTEST) &&
           apply_query(exchange, &((struct observation *)exchange->fetched)->input);
}

bool pool_history_solve(struct exchange *exchange)
{
    const struct observation *observation = exchange->fetched;
    struct api_request request = operation_request(exchange);
    struct api_reply reply = {0};

    return api_answer_input(&exchange->task, &request, &observation->input, &reply) &&
           operation_respond(exchange, &reply);
}
