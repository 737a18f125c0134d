#include "prometheus/client.h"

bool prometheus_prepare(struct task *task, const struct prometheus *prometheus)
{
    (void)prometheus;
    return task_fail(task, FAULT_PROMETHEUS_FAILED, NO_LOCATION,
                     "this build cannot serve pools: build it with libcurl and -Dpools=enabled");
}

void prometheus_disconnect(struct prometheus *prometheus)
{
    (void)prometheus;
}

void prometheus_session_end(struct prometheus_session *session)
{
    (void)session;
}

bool prometheus_send(struct prometheus_session *session, struct prometheus_call *calls,
                     size_t count)
{
    (void)calls;
    (void)count;
    return prometheus_prepare(session->task, session->prometheus);
}
