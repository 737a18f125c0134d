#include "pools/agones.h"

#include <math.h>
#include <rightsize/problem.h>

#include "base/minmax.h"
#include "json/document.h"
#include "json/writer.h"

static bool read_count(struct task *task, const json_t *status, const char *name, int32_t *count)
{
    const json_t *value = json_object_get(status, name);
    json_int_t number = json_integer_value(value);

    *count = (int32_t)clamp_i64(number, 0, RS_MAX_SERVERS);
    return (json_is_integer(value) && *count == number) ||
           task_fail(task, FAULT_INVALID_PARAMETER, IN_FIELD(name),
                     "request.status.%s must be a count: send the FleetAutoscaleReview unchanged",
                     name);
}

bool agones_read_request(struct task *task, struct text body, struct agones_request *request)
{
    struct document document;
    int32_t allocated, reserved = 0;

    if (!document_parse(task, body, &document))
        return false;

    const json_t *review = json_object_get(document.root, "request");
    const json_t *status = json_object_get(review, "status");
    const char *uid = json_string_value(json_object_get(review, "uid"));
    if (!uid)
        return task_fail(task, FAULT_MISSING_PARAMETER, IN_FIELD("uid"),
                         "request.uid is missing: send the FleetAutoscaleReview unchanged");
    if (!read_count(task, status, "replicas", &request->replicas) ||
        !read_count(task, status, "allocatedReplicas", &allocated) ||
        (json_object_get(status, "reservedReplicas") &&
         !read_count(task, status, "reservedReplicas", &reserved)))
        return false;
    request->uid = uid;
    request->in_use = min_i32(allocated + reserved, RS_MAX_SERVERS);

    const json_t *ready = json_object_get(status, "readyReplicas");
    request->is_full = request->in_use > 0 && (ready ? json_integer_value(ready) == 0
                                                     : request->in_use >= request->replicas);
    return true;
}

void agones_add_counts(const struct agones_request *request, struct input *input)
{
    struct parameters *given = &input->parameters;
    size_t now = input->trace.steps - 1;

    given->current_servers = request->replicas;
    given->given |= PARAMETER_BIT(current_servers);
    if (!parameters_has(given, load_type))
        given->load_type = LOAD_SERVED;
    if (given->load_type != LOAD_SERVED)
        return;

    /* Allocations cannot rise without a Ready server, so one is always kept. */
    double needed = request->in_use + !request->is_full;
    input->trace.load[now] = fmax(input->trace.load[now], needed * given->server_capacity);
    if (request->is_full)
        input->ready_servers[now] = request->in_use;
}

/* On `scale: false`, Agones writes its present count over the wanted one. */
void agones_write_response(struct buffer *out, const struct agones_request *request,
                           int32_t servers)
{
    int32_t replicas = max_i32(servers, request->in_use);

    json_write_open(out, NULL, '{');
    json_write_open(out, "response", '{');
    json_write_string(out, "uid", request->uid);
    json_write_bool(out, "scale", replicas != request->replicas);
    json_write_number(out, "replicas", replicas);
    buffer_add(out, "}}\n");
}
