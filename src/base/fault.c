#include "base/fault.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const struct fault_kind fault_kinds[FAULT_CODE_COUNT] = {
    [FAULT_NONE] = {.name = "none", .status = 200},
    [FAULT_BAD_JSON] = {.name = "bad_json", .status = 400},
    [FAULT_UNREADABLE_BODY] = {.name = "unreadable_body", .status = 400},
    [FAULT_BAD_REQUEST] = {.name = "bad_request", .status = 400},
    [FAULT_UNAUTHORIZED] = {.name = "unauthorized", .status = 401},
    [FAULT_NOT_FOUND] = {.name = "not_found", .status = 404},
    [FAULT_METHOD_NOT_ALLOWED] = {.name = "method_not_allowed", .status = 405},
    [FAULT_UPLOAD_TIMEOUT] = {.name = "upload_timeout", .status = 408},
    [FAULT_TOO_LARGE] = {.name = "too_large", .status = 413},
    [FAULT_UNSUPPORTED_ENCODING] = {.name = "unsupported_encoding", .status = 415},
    [FAULT_UNKNOWN_PARAMETER] = {.name = "unknown_parameter", .status = 422},
    [FAULT_REPEATED_PARAMETER] = {.name = "repeated_parameter", .status = 422},
    [FAULT_MISSING_PARAMETER] = {.name = "missing_parameter", .status = 422},
    [FAULT_INVALID_PARAMETER] = {.name = "invalid_parameter", .status = 422},
    [FAULT_CONFLICTING_PARAMETERS] = {.name = "conflicting_parameters", .status = 422},
    [FAULT_INVALID_TRACE] = {.name = "invalid_trace", .status = 422},
    [FAULT_AMBIGUOUS_TRACE] = {.name = "ambiguous_trace", .status = 422},
    [FAULT_INFEASIBLE] = {.name = "infeasible", .status = 422},
    [FAULT_OVERFLOW] = {.name = "overflow", .status = 422},
    [FAULT_TOO_HARD] = {.name = "too_hard", .status = 422},
    [FAULT_BUSY] = {.name = "busy", .status = 503},
    [FAULT_OUT_OF_MEMORY] = {.name = "out_of_memory", .status = 503},
    [FAULT_DRAINING] = {.name = "draining", .status = 503},
    [FAULT_NO_DATA] = {.name = "no_data", .status = 503},
    [FAULT_STALE_DATA] = {.name = "stale_data", .status = 503},
    [FAULT_PARTIAL_DATA] = {.name = "partial_data", .status = 503},
    [FAULT_LOADING] = {.name = "loading", .status = 503},
    [FAULT_PROMETHEUS_FAILED] = {.name = "prometheus_failed", .status = 503},
    [FAULT_DEADLINE] = {.name = "deadline", .status = 504},
    [FAULT_CANCELLED] = {.name = "cancelled", .status = 503},
    [FAULT_WRONG_RESULT] = {.name = "wrong_result", .status = 500},
};

void fault_set(struct fault *fault, enum fault_code code, struct location location,
               const char *format, ...)
{
    va_list arguments;

    assert(code > FAULT_NONE && code < FAULT_CODE_COUNT);
    if (fault->code != FAULT_NONE)
        return;
    fault->code = code;
    fault->line = location.line;
    fault->step_plus_1 = location.step_plus_1;
    snprintf(fault->field, sizeof fault->field, "%s", location.field ? location.field : "");
    va_start(arguments, format);
    vsnprintf(fault->detail, sizeof fault->detail, format, arguments);
    va_end(arguments);
}

void fault_add_choice(struct fault *fault, const char *choice)
{
    size_t size = strlen(choice) + 1;

    if (fault->code != FAULT_NONE)
        return;
    if (fault->choices_left_out > 0 || size > sizeof fault->choices - fault->choices_size) {
        fault->choices_left_out++;
        return;
    }
    memcpy(fault->choices + fault->choices_size, choice, size);
    fault->choices_size += size;
}

void fault_prefix(struct fault *fault, const char *context)
{
    struct fault before = *fault;

    snprintf(fault->detail, sizeof fault->detail, "%.200s: %.820s", context, before.detail);
}

struct fault_note fault_note_of(const struct fault *fault)
{
    struct fault_note note = {.code = fault->code};

    memcpy(note.detail, fault->detail, sizeof note.detail);
    return note;
}
