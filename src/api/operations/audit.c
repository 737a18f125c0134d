#include "api/operations/audit.h"

#include <stdatomic.h>

static atomic_size_t refusals;

size_t audit_refusals(void)
{
    return refusals;
}

bool audit_refuse(struct answer *answer, const char *subject, const char *flaw, size_t step)
{
    refusals++;
    return task_fail(answer->task, FAULT_WRONG_RESULT, AT_STEP(NULL, step),
                     "the result was withheld, because %s %s. This is a fault in rightsize: please "
                     "report it with the request",
                     subject, flaw);
}

bool audit_claim(struct answer *answer, const char *subject, const rs_problem *problem,
                 const rs_claim *claim)
{
    rs_finding finding = rs_audit(&answer->run, problem, claim);

    if (answer->run.status != RS_OK)
        return answer_solver_failed(answer);
    return !finding.flaw || audit_refuse(answer, subject, finding.flaw, finding.step);
}
