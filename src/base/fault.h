/* Why a request failed, in the terms of an RFC 9457 problem. */
#ifndef BASE_FAULT_H
#define BASE_FAULT_H

#include <stddef.h>

enum fault_code {
    FAULT_NONE,
    FAULT_BAD_JSON,
    FAULT_UNREADABLE_BODY,
    FAULT_BAD_REQUEST,
    FAULT_UNAUTHORIZED,
    FAULT_NOT_FOUND,
    FAULT_METHOD_NOT_ALLOWED,
    FAULT_UPLOAD_TIMEOUT,
    FAULT_TOO_LARGE,
    FAULT_UNSUPPORTED_ENCODING,
    FAULT_UNKNOWN_PARAMETER,
    FAULT_REPEATED_PARAMETER,
    FAULT_MISSING_PARAMETER,
    FAULT_INVALID_PARAMETER,
    FAULT_CONFLICTING_PARAMETERS,
    FAULT_INVALID_TRACE,
    FAULT_AMBIGUOUS_TRACE,
    FAULT_INFEASIBLE,
    FAULT_OVERFLOW,
    FAULT_TOO_HARD,
    FAULT_BUSY,
    FAULT_OUT_OF_MEMORY,
    FAULT_DRAINING,
    FAULT_NO_DATA,
    FAULT_STALE_DATA,
    FAULT_PROMETHEUS_FAILED,
    FAULT_DEADLINE,
    FAULT_CANCELLED,
    FAULT_CODE_COUNT
};

struct fault_kind {
    const char *name; /* stable: clients switch on it */
    unsigned status;
};

extern const struct fault_kind fault_kinds[FAULT_CODE_COUNT];

/* Where the fault lies; any of it may be left out. */
struct place {
    const char *field;
    size_t line;        /* from 1 */
    size_t step_plus_1; /* so that 0 means none */
};

#define NOWHERE ((struct place){0})
#define IN_FIELD(name) ((struct place){.field = (name)})
#define ON_LINE(number) ((struct place){.line = (number)})
#define AT_STEP(name, step) ((struct place){.field = (name), .step_plus_1 = (step) + 1})

/* Holds no pointers, so it outlives the request's memory. */
struct fault {
    enum fault_code code;
    char field[64];
    size_t line, step_plus_1;
    char detail[1024];
};

/* Records the first fault only. */
void fault_set(struct fault *fault, enum fault_code code, struct place place, const char *format,
               ...) __attribute__((format(printf, 4, 5)));

/* Puts "context: " before the detail. */
void fault_prefix(struct fault *fault, const char *context);

#endif
