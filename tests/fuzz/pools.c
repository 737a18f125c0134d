/* The pools file, a query, the AWS credentials and the request of Agones. */
#include "call.h"
#include "fuzz.h"
#include "pools/agones.h"
#include "pools/file.h"
#include "prometheus/aws_credentials.h"
#include "prometheus/promql.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct task task = {.limits = TEST_LIMITS};
    struct pools pools;

    fuzz_require(pools_parse(&task, fuzz_text(data, size), &pools) ==
                 (task.fault.code == FAULT_NONE));
    arena_clear(&task.arena, NULL);

    task = (struct task){.limits = TEST_LIMITS};

    struct promql_window window = promql_window(arena_copy(&task.arena, (const char *)data, size));
    fuzz_require(text_length(window.selector) <= size);
    arena_clear(&task.arena, NULL);

    struct agones_request request;
    task = (struct task){.limits = TEST_LIMITS};
    if (agones_read_request(&task, fuzz_text(data, size), &request))
        fuzz_require(request.replicas >= 0 && request.in_use >= 0);
    arena_clear(&task.arena, NULL);

    struct aws_credentials credentials;
    task = (struct task){.limits = TEST_LIMITS};
    if (aws_credentials_parse(&task, fuzz_text(data, size), "default", &credentials))
        fuzz_require(!credentials.session_token || !strpbrk(credentials.session_token, "\r\n"));
    arena_clear(&task.arena, NULL);
    return 0;
}
