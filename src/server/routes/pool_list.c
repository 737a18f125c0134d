/* GET /v1/pools. */
#include <math.h>

#include "api/formats/json.h"
#include "api/formats/problem.h"
#include "pools/state.h"
#include "server/routes/handlers.h"

/* The queries and headers are left out, because they may be private. */
static void write_pool(struct buffer *out, struct pools *pools, const struct pool *pool)
{
    struct pool_state state = pool_state(pools, pool);
    struct warning blindness = {
        .code = "counts_unknown", .detail = pool_blindness(pool), .count = 1};

    json_write_open(out, NULL, '{');
    json_write_string(out, "name", pool->name);
    json_write_string(out, "state", state.name);
    json_write_number(out, "loaded", floor(100 * state.loaded_share) / 100);
    if (state.is_fresh)
        json_write_number(out, "servers", state.status.servers);
    if (state.status.time > 0)
        json_write_time(out, "recommended_at", (int64_t)state.status.time * 1000);
    if (state.status.problem.code != FAULT_NONE)
        problem_write_member(out, &state.status.problem);
    json_write_open(out, "warnings", '[');
    if (blindness.detail)
        reply_write_warning(out, &blindness);
    json_write_close(out, ']');
    json_write_string(out, "load_type", parameters_choice(&pool->model, load_type));
    json_write_number(out, "step_seconds", pool->model.step_seconds);
    json_write_number(out, "history_seconds", pool->history_seconds);
    json_write_value(out, "parameters", pool->parameters);
    json_write_close(out, '}');
}

void pool_list_respond(struct exchange *exchange)
{
    struct pools *pools = &exchange->server->pools;
    struct buffer out = {.arena = &exchange->task.arena};

    json_write_open(&out, NULL, '{');
    json_write_open(&out, "pools", '[');
    for (size_t i = 0; i < pools->count; i++)
        write_pool(&out, pools, &pools->all[i]);
    buffer_add(&out, "]}\n");
    exchange_set_body(exchange, "application/json", out.data, out.length);
}
