/* POST /v1/pools/NAME/agones. */
#include "pools/agones.h"

#include "online/online.h"
#include "pools/observe.h"
#include "server/routes/handlers.h"

struct agones_call {
    struct agones_request request;
    struct observation observation;
};

bool agones_fetch(struct exchange *exchange)
{
    struct task *task = &exchange->task;
    struct pools *pools = &exchange->server->pools;
    struct agones_call *call = arena_alloc(&task->arena, 1, sizeof *call);

    if (!call || !agones_read_request(task, buffer_contents(&exchange->body), &call->request))
        return false;
    exchange->fetched = call;
    if (!pool_observe(task, pools, pool_of(exchange), FOR_KNOWN_COUNT, &call->observation)) {
        pool_note_failure(task, pools, pool_of(exchange));
        return false;
    }
    agones_add_counts(&call->request, &call->observation.input);
    return true;
}

/* Any doubt is an error, because only then does Agones leave the fleet alone. */
bool agones_solve(struct exchange *exchange)
{
    const struct agones_call *call = exchange->fetched;
    struct buffer out = {.arena = &exchange->task.arena};
    struct api_reply reply;

    if (!pool_recommend(&exchange->task, &exchange->server->pools, pool_of(exchange),
                        &call->observation, &reply))
        return false;
    agones_write_response(&out, &call->request, ((const rs_recommendation *)reply.result)->servers);
    exchange_set_body(exchange, "application/json", out.data, out.length);
    return task_ok(&exchange->task);
}
