/* A fault is the error that made a request fail. It is sent as an RFC 9457 problem. */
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
    FAULT_PARTIAL_DATA,
    FAULT_LOADING,
    FAULT_PROMETHEUS_FAILED,
    FAULT_DEADLINE,
    FAULT_CANCELLED,
    FAULT_WRONG_RESULT,
    FAULT_CODE_COUNT
};

struct fault_kind {
    const char *name; /* stable: clients switch on it */
    unsigned status;
};

extern const struct fault_kind fault_kinds[FAULT_CODE_COUNT];

/* Where the fault is. Every member is optional. */
struct location {
    const char *field;
    size_t line;        /* from 1 */
    size_t step_plus_1; /* so that 0 means none */
};

#define NO_LOCATION ((struct location){0})
#define IN_FIELD(name) ((struct location){.field = (name)})
#define ON_LINE(number) ((struct location){.line = (number)})
#define FIELD_ON_LINE(name, number) ((struct location){.field = (name), .line = (number)})
#define AT_STEP(name, step) ((struct location){.field = (name), .step_plus_1 = (step) + 1})

enum { DETAIL_SIZE = 1024 };

/* It holds no pointers, so it stays valid after the request's memory is freed. */
struct fault {
    enum fault_code code;
    char field[64];
    size_t line, step_plus_1;
    char detail[DETAIL_SIZE];
    char choices[12 << 10]; /* values that `field` could take, each ended by a NUL */
    size_t choices_size, choices_left_out;
};

/* What is worth keeping of a fault once its request is over. */
struct fault_note {
    enum fault_code code;
    char detail[DETAIL_SIZE];
};

struct fault_note fault_note_of(const struct fault *fault);

/* Records a fault, unless one is already recorded. */
void fault_set(struct fault *fault, enum fault_code code, struct location location,
               const char *format, ...) __attribute__((format(printf, 4, 5)));

/* Offers a value for the field of the fault that is set next. Those that do not fit are counted. */
void fault_add_choice(struct fault *fault, const char *choice);

/* Puts "context: " before the detail. */
void fault_prefix(struct fault *fault, const char *context);

#endif
