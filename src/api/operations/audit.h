/* The check on every reply. A result that fails it is our own fault, and is never sent. */
#ifndef API_OPERATIONS_AUDIT_H
#define API_OPERATIONS_AUDIT_H

#include "api/operations/answer.h"

/* `subject` says whose counts they are, such as "the schedule". */
bool audit_claim(struct answer *answer, const char *subject, const rs_problem *problem,
                 const rs_claim *claim);

/* Fails the task, and returns false. `step` may be RS_NO_STEP. */
bool audit_refuse(struct answer *answer, const char *subject, const char *flaw, size_t step);

/* How many results this process has refused, on any thread. */
size_t audit_refusals(void);

#endif
