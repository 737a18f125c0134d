/* A fault as an RFC 9457 problem, which is the body of every refusal. */
#ifndef API_FORMATS_PROBLEM_H
#define API_FORMATS_PROBLEM_H

#include "base/buffer.h"
#include "base/fault.h"

#define PROBLEM_CONTENT_TYPE "application/problem+json"

void problem_write(struct buffer *out, const struct fault *fault);

/* Just the code and the detail, as the member `problem` of a reply that is not a refusal. */
void problem_write_member(struct buffer *out, const struct fault_note *fault);

#endif
