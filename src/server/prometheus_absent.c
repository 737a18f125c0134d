#include "server/prometheus_client.h"

bool prometheus_prepare(struct task *task, const struct server_options *options)
{
    (void)options;
    return task_fail(task, FAULT_PROMETHEUS_FAILED, NOWHERE,
                     "this build cannot serve pools: build it with libcurl and -Dpools=enabled");
}

bool prometheus_ask(struct task *task, const struct server_options *options,
                    const struct prometheus_query *query, struct buffer *reply)
{
    (void)query;
    (void)reply;
    return prometheus_prepare(task, options);
}
