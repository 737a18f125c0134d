#include "pools/file.h"

#include <math.h>

#include "api/api.h"
#include "base/clock.h"
#include "base/minmax.h"
#include "prometheus/promql.h"
#include "trace/encoding.h"

#define POOL(...) SETTING(struct pool, __VA_ARGS__)
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-."
#define NOT_FOR_POOLS                                                                             \
    "load|forecast|current_servers|start|column|time_column|decimal_mark|date_order|aggregate|"   \
    "format|end_column|fill|per_second|price_column|price_series|servers_column|load_per_server|" \
    "observed_servers"

enum { DEFAULT_STEP_SECONDS = 60, DEFAULT_MAX_AGE_SECONDS = 120, MAX_HISTORY_STEPS = 200000 };
enum { USUAL_SCRAPE_SECONDS = 15, DEFAULT_SAMPLES_A_STEP = 20, MAX_SAMPLES_A_STEP = 1000 };

static const struct setting pool_table[] = {
    POOL(load_query, TEXT, .help = "PromQL for the load"),
    POOL(current_servers_query, TEXT, .help = "PromQL for the servers running or booting"),
    POOL(history_seconds, DURATION, BETWEEN(1, 366 * 86400), .default_text = "1209600"),
    POOL(max_age_seconds, DURATION, BETWEEN(1, 366 * 86400)),
    POOL(sample_seconds, DURATION, WHOLE_BETWEEN(1, 366 * 86400)),
    POOL(window_seconds, DURATION, BETWEEN(0, 86400)),
    POOL(headers, OBJECT, .help = "Sent with each query"),
    POOL(query_parameters, OBJECT, .help = "Added to each query"),
    POOL(require_token, SWITCH, .default_text = "true"),
    POOL(parameters, OBJECT, .help = "Those of a recommendation"),
    {0},
};

static bool expect_object(struct task *task, const char *what, const json_t *value)
{
    return json_is_object(value) ||
           task_fail(task, FAULT_INVALID_PARAMETER, NO_LOCATION, "%s is %s: it must be an object",
                     what, document_type_name(value));
}

static bool read_parameters(struct task *task, const struct document *document, json_t *object,
                            struct parameters *parameters)
{
    const char *name;
    json_t *value;

    *parameters = parameters_default();
    parameters->step_seconds = DEFAULT_STEP_SECONDS;
    if (!expect_object(task, "parameters", object))
        return false;
    json_object_foreach(object, name, value) {
        if (text_is_one_of(text_of(name), NOT_FOR_POOLS))
            return task_fail(task, FAULT_CONFLICTING_PARAMETERS, NO_LOCATION,
                             "%s has no meaning for a pool: leave it out", name);
        if (json_is_array(value) && text_is_one_of(text_of(name), "max_servers|min_servers|price"))
            return task_fail(task, FAULT_INVALID_PARAMETER, NO_LOCATION,
                             "%s must be one number, because a pool's history moves", name);
        if (!parameters_read_member(task, recommend_operation.takes, document, name, value,
                                    parameters))
            return false;
    }
    return parameters_check(task, recommend_operation.takes, parameters, true);
}

/* Makes one recommendation, so that settings that would fail every call fail at start-up. */
static bool dry_run(struct task *task, struct pool *pool)
{
    double no_load = 0, unknown = NAN, step = pool->model.step_seconds;
    struct input input = {.parameters = pool->model,
                          .ready_servers = &unknown,
                          .trace = {.load = &no_load,
                                    .steps = 1,
                                    .step_seconds = step,
                                    .dated = true,
                                    .start = (int64_t)clock_wall_time() * 1000}};
    struct api_request request = {.operation = &recommend_operation};
    struct api_reply reply;

    if (!pool->load_query)
        return task_fail(task, FAULT_MISSING_PARAMETER, NO_LOCATION,
                         "load_query is required: set it to a PromQL query");
    if (step != floor(step) || pool->history_seconds / step > MAX_HISTORY_STEPS)
        return task_fail(task, FAULT_INVALID_PARAMETER, NO_LOCATION,
                         "step_seconds must be whole, and history_seconds at most %d steps of it",
                         MAX_HISTORY_STEPS);
    if (!input_load_zone(task, &input))
        return false;
    pool->zone = input.zone;
    return api_answer_input(task, &request, &input, &reply);
}

/* A line break in a header would let it smuggle in another. */
static bool check_names_and_values(struct task *task, const char *field, json_t *object)
{
    const char *name;
    json_t *value;

    json_object_foreach(object, name, value) {
        const char *text = json_string_value(value);

        if (!text || !*text || strpbrk(text, "\r\n") || !*name || strpbrk(name, ": \t\r\n"))
            return task_fail(
                task, FAULT_INVALID_PARAMETER, NO_LOCATION,
                "%s has '%.60s': a name must be one word, and a value one line of text", field,
                name);
    }
    return true;
}

/* Samples must divide the step. A counter is read once a step, because it is scraped less often. */
static bool choose_sample_seconds(struct task *task, struct pool *pool)
{
    int64_t step = pool_step_seconds(pool);
    int64_t sample = clamp_i64(step / DEFAULT_SAMPLES_A_STEP, USUAL_SCRAPE_SECONDS, step);

    while (step % sample != 0)
        sample++;
    if (pool->sample_seconds == 0)
        pool->sample_seconds = (double)(pool->model.counter ? step : sample);
    return (step % (int64_t)pool->sample_seconds == 0 &&
            (double)step / pool->sample_seconds <= MAX_SAMPLES_A_STEP) ||
           task_fail(task, FAULT_INVALID_PARAMETER, NO_LOCATION,
                     "sample_seconds must divide step_seconds, at most %d times",
                     MAX_SAMPLES_A_STEP);
}

static void read_window(struct task *task, const json_t *object, struct pool *pool)
{
    struct promql_window window = promql_window(pool->load_query);

    if (!json_object_get(object, "window_seconds"))
        pool->window_seconds = window.seconds;
    if (pool->window_seconds > 0 && window.selector.end != window.selector.at)
        pool->samples_query = arena_printf(&task->arena, "sum(count_over_time(%.*s))",
                                           (int)text_length(window.selector), window.selector.at);
}

static bool read_pool(struct task *task, const struct document *document, json_t *object,
                      struct pool *pool)
{
    size_t length = strlen(pool->name);
    const char *name;
    json_t *value;

    if (length == 0 || length > 63 || strspn(pool->name, NAME_CHARACTERS) != length)
        return task_fail(task, FAULT_INVALID_PARAMETER, NO_LOCATION,
                         "a name must be 1 to 63 letters, digits, '_', '-' or '.'");
    if (!expect_object(task, "the pool", object))
        return false;
    settings_apply_defaults(pool_table, pool);
    json_object_foreach(object, name, value) {
        const struct setting *setting = settings_find(task, pool_table, name);

        if (!setting || !setting_read_json(task, setting, document, value, pool))
            return false;
    }
    if (!read_parameters(task, document, pool->parameters, &pool->model))
        return false;
    if (pool->max_age_seconds == 0)
        pool->max_age_seconds = fmax(DEFAULT_MAX_AGE_SECONDS, pool->model.step_seconds);
    /* Most loads are measured on the servers, and it is unsafe to take those as offered. */
    if (pool->current_servers_query && !parameters_has(&pool->model, load_type))
        pool->model.load_type = LOAD_SERVED;
    if (!check_names_and_values(task, "headers", pool->headers) ||
        !check_names_and_values(task, "query_parameters", pool->query_parameters) ||
        !dry_run(task, pool) || !choose_sample_seconds(task, pool))
        return false;
    read_window(task, object, pool);
    return task_ok(task);
}

bool pools_parse(struct task *task, struct text json, struct pools *pools)
{
    struct document document;
    const char *name;
    json_t *value;

    if (!encoding_unwrap(task, &json) || !document_parse(task, json, &document))
        return false;

    json_t *named = json_object_get(document.root, "pools");
    if (json_object_size(named) == 0 || json_object_size(document.root) != 1)
        return task_fail(task, FAULT_INVALID_PARAMETER, NO_LOCATION,
                         "it must be {\"pools\": {\"NAME\": {...}}}, with at least one pool");
    pools->all = arena_alloc(&task->arena, json_object_size(named), sizeof *pools->all);
    pools->count = 0;
    if (!pools->all)
        return task_ok(task);
    json_object_foreach(named, name, value) {
        struct pool *pool = &pools->all[pools->count++];

        *pool = (struct pool){.name = name};
        if (!read_pool(task, &document, value, pool)) {
            fault_prefix(&task->fault, arena_printf(&task->arena, "pool '%.80s'", pool->name));
            return false;
        }
    }
    return task_ok(task);
}
