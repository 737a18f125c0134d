/* A backtest's advice as a HorizontalPodAutoscaler, for `kubectl apply -f -`. */
#include "api/formats/advice.h"
#include "api/formats/format.h"
#include "api/formats/kubernetes.h"

static void write_reply(struct buffer *out, const struct answer *answer)
{
    const rs_backtest *replays = replays_of(answer);
    const char *name = answer->input->parameters.name;
    struct fault *fault = &answer->task->fault;

    if (replays->advice_count == 0)
        fault_set(fault, FAULT_MISSING_PARAMETER, IN_FIELD("max_unserved"),
                  "an HPA is advised for a risk: set max_unserved, or keep today's with "
                  "hpa_utilization or observed_servers");
    else if (!replays->advice[RS_AS_ASKED].has_hpa)
        fault_set(fault, FAULT_INFEASIBLE, IN_FIELD("max_servers"),
                  "no one minReplicas and maxReplicas keep to the bounds of every step: give one "
                  "number for min_servers, and one of at least 1 for max_servers");
    else if (name && !kubernetes_accepts_name(name, KUBERNETES_LONGEST_NAME))
        fault_set(fault, FAULT_INVALID_PARAMETER, IN_FIELD("name"),
                  "Kubernetes would refuse the name '%.60s': use lower-case letters and digits, "
                  "with '-' or '.' between them",
                  name);
    else
        advice_write_yaml(out, answer, &replays->advice[RS_AS_ASKED]);
}

const struct reply_format backtest_hpa_format = {
    .name = "hpa",
    .operation = &backtest_operation,
    .content_type = "application/yaml",
    .omits_warnings = true,
    .write = write_reply,
};
